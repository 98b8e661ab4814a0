/* The rules of OpenGL ES 2.0 and 3.0 for shaders, vertex arrays, queries and transform feedback. */
#include "es2.h"

#define GREEN ES100(void main() { gl_FragColor = vec4(0, 1, 0, 1); })
#define ES300_GREEN ES300(out lowp vec4 color; void main() { color = vec4(0, 1, 0, 1); })
#define WITH(extension, ...) "#extension " #extension " : require\n" ES100(__VA_ARGS__)

static int compiles(GLenum stage, const char *source) {
    return shader_parameter(new_shader(stage, source), GL_COMPILE_STATUS);
}

static void test_languages(void) {
    CHECK(!compiles(GL_VERTEX_SHADER, "#version 110\nvoid main() { gl_Position = vec4(0); }"));
    CHECK(!compiles(GL_VERTEX_SHADER, "void main() { gl_Position = gl_Vertex; }"));
    CHECK(!compiles(GL_FRAGMENT_SHADER, "void main() { float x = 1.0; }"));
    CHECK_EQUAL(compiles(GL_VERTEX_SHADER, ES300_VERTEX), is_es3());
    if (is_es3()) CHECK(strstr(info_log(new_shader(GL_VERTEX_SHADER, "\n" ES300_VERTEX)), "warning: `#version 300 es`"));
}

static void test_a_program_has_one_shader_for_each_stage(void) {
    GLuint program = new_program(ES100_VERTEX, NULL);
    CHECK_GIVES(GL_INVALID_OPERATION, glAttachShader(program, new_shader(GL_VERTEX_SHADER, ES100_VERTEX)));
    glLinkProgram(program);
    CHECK_EQUAL(program_parameter(program, GL_LINK_STATUS), GL_FALSE);
}

static void test_transposed_matrices(void) {
    const GLfloat matrix[4] = {0, 1, 0, 0};
    use_program(ES100_VERTEX, ES100(uniform mat2 m; void main() { gl_FragColor = vec4(m[0], m[1]); }));
    CHECK_GIVES(is_es3() ? GL_NO_ERROR : GL_INVALID_VALUE, glUniformMatrix2fv(uniform("m"), 1, GL_TRUE, matrix));
    CHECK_COVERS(0, 0, is_es3() ? 255 : 0, 0);
}

static void test_extensions_of_the_language(void) {
    const GLubyte blue[4] = {0, 0, 255, 255};
    use_program(ES100_VERTEX, WITH(GL_OES_standard_derivatives, void main() { gl_FragColor = vec4(dFdx(gl_FragCoord.x / 2.0)); }));
    CHECK_COVERS(128, 128, 128, 128);

    glTexImage3DOES(GL_TEXTURE_3D_OES, 0, GL_RGBA, 1, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, blue);
    use_program(ES100_VERTEX, WITH(GL_OES_texture_3D, uniform lowp sampler3D s; void main() { gl_FragColor = texture3D(s, vec3(0)); }));
    CHECK_COVERS(0, 0, 255, 255);

    glTexImage2D(GL_TEXTURE_2D, 0, GL_ALPHA, 2, 2, 0, GL_ALPHA, GL_UNSIGNED_BYTE, NULL);
    glTexImage2D(GL_TEXTURE_2D, 1, GL_ALPHA, 1, 1, 0, GL_ALPHA, GL_UNSIGNED_BYTE, &blue[3]);
    use_program(ES100_VERTEX, WITH(GL_EXT_shader_texture_lod, uniform sampler2D s; void main() { gl_FragColor = texture2DLodEXT(s, vec2(0), 1.0); }));
    CHECK_COVERS(0, 0, 0, 255);

    glEnable(GL_DEPTH_TEST);
    glClearDepthf(0.25f);
    glClear(GL_DEPTH_BUFFER_BIT);
    use_program(ES100_VERTEX, WITH(GL_EXT_frag_depth, void main() { gl_FragColor = vec4(1); gl_FragDepthEXT = 0.125; }));
    CHECK_COVERS(255, 255, 255, 255);
}

static void test_several_draw_buffers(void) {
    glBindFramebuffer(GL_FRAMEBUFFER, 7);
    GLuint second = attach_renderbuffer(GL_COLOR_ATTACHMENT1, GL_RGBA4, SIZE);
    glDrawBuffersEXT(2, (GLenum[]){GL_NONE, GL_COLOR_ATTACHMENT1});
    use_program(ES100_VERTEX, WITH(GL_EXT_draw_buffers, void main() { gl_FragData[1] = vec4(1, 0, 1, 1); }));
    cover_from_client();
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, second);
    CHECK_PIXEL(0, 0, 255, 0, 255, 255);
}

static void test_points_take_their_size_from_the_shader(void) {
    use_program(ES100(void main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 4.0; }),
                ES100(void main() { gl_FragColor = vec4(gl_PointCoord, 0, 1); }));
    glDrawArrays(GL_POINTS, 0, 1);
    CHECK_PIXEL_NEAR(SIZE / 2 - 2, SIZE / 2 - 2, 32, 223, 0, 255, 1);
}

static void test_the_viewport_cuts_points(void) {
    use_program(ES100(void main() { gl_Position = vec4(-1.125, 0, 0, 1); gl_PointSize = 8.0; }), GREEN);
    glViewport(16, 0, 16, SIZE);
    glDrawArrays(GL_POINTS, 0, 1);
    CHECK_PIXEL(15, SIZE / 2, 0, 0, 0, 0);
    CHECK_PIXEL(18, SIZE / 2, 0, 255, 0, 255);
    CHECK_PIXEL(19, SIZE / 2, 0, 0, 0, 0);
}

static void test_the_viewport_cuts_wide_lines(void) {
    use_program(ES300(void main() { gl_Position = vec4(-0.875, 2 * gl_VertexID - 1, 0, 1); }), ES300_GREEN);
    glViewport(16, 0, 16, SIZE);
    glLineWidth(6);
    glDrawArrays(GL_LINES, 0, 2);
    CHECK_PIXEL(15, SIZE / 2, 0, 0, 0, 0);
    CHECK_PIXEL(16, SIZE / 2, 0, 255, 0, 255);
}

static void test_a_clear_after_a_discarded_draw(void) {
    use_program(ES100_VERTEX, GREEN);
    glEnable(GL_RASTERIZER_DISCARD);
    CHECK_COVERS(0, 0, 0, 0);
    glDisable(GL_RASTERIZER_DISCARD);
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK_PIXEL(0, 0, 0, 0, 255, 255);
}

static void use_attribute_program(void) {
    GLuint program = new_program(
        ES100(attribute vec4 corner, given; varying vec4 shade; void main() { gl_Position = corner; shade = given; }),
        ES100(varying vec4 shade; void main() { gl_FragColor = vec4(shade.x * 255.0, -shade.y, shade.zw); }));
    glBindAttribLocation(program, 0, "corner");
    glBindAttribLocation(program, 1, "given");
    link_and_use(program);
    glEnableVertexAttribArray(1);
}

static void test_types_of_attributes(void) {
    const GLbyte bytes[3][2] = {{0, -128}, {0, -128}, {0, -128}};
    const GLushort halves[3][2] = {{0, 0xB800}, {0, 0xB800}, {0, 0xB800}};
    GLint type = 0;
    use_attribute_program();
    /* Only 3.0 takes a signed 0 to 0. */
    glVertexAttribPointer(1, 2, GL_BYTE, GL_TRUE, 0, bytes);
    CHECK_COVERS(is_es3() ? 0 : 255, 255, 0, 255);
    glVertexAttribPointer(1, 2, GL_HALF_FLOAT_OES, GL_FALSE, 0, halves);
    CHECK_COVERS(0, 128, 0, 255);
    glGetVertexAttribiv(1, GL_VERTEX_ATTRIB_ARRAY_TYPE, &type);
    CHECK_EQUAL(type, GL_HALF_FLOAT_OES);
    CHECK_GIVES(is_es3() ? GL_NO_ERROR : GL_INVALID_ENUM, glVertexAttribPointer(1, 2, GL_INT, GL_FALSE, 0, NULL));
    CHECK_GIVES(GL_INVALID_ENUM, glVertexAttribPointer(1, 2, GL_DOUBLE, GL_FALSE, 0, NULL));
}

static void test_boolean_queries(void) {
    GLuint query, result = 0;
    CHECK_GIVES(GL_INVALID_OPERATION, glBeginQueryEXT(GL_ANY_SAMPLES_PASSED_EXT, 5));
    glGenQueriesEXT(1, &query);
    CHECK_GIVES(GL_INVALID_ENUM, glBeginQueryEXT(GL_SAMPLES_PASSED, query));
    use_program(ES100_VERTEX, GREEN);
    glBeginQueryEXT(GL_ANY_SAMPLES_PASSED_EXT, query);
    cover_from_client();
    glEndQueryEXT(GL_ANY_SAMPLES_PASSED_EXT);
    glGetQueryObjectuivEXT(query, GL_QUERY_RESULT_EXT, &result);
    CHECK_EQUAL(result, 1);
}

static void test_a_deleted_query_lasts_until_it_ends(void) {
    const GLenum targets[] = {GL_ANY_SAMPLES_PASSED_EXT, GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN};
    for (int i = 0; i < 1 + is_es3(); i++) {
        GLuint deleted, next;
        glGenQueriesEXT(1, &deleted);
        glBeginQueryEXT(targets[i], deleted);
        glDeleteQueriesEXT(1, &deleted);
        CHECK(!glIsQueryEXT(deleted));
        glGenQueriesEXT(1, &next);
        CHECK_GIVES(GL_INVALID_OPERATION, glBeginQueryEXT(targets[i], next));
        CHECK_GIVES(GL_NO_ERROR, glEndQueryEXT(targets[i]));
        CHECK_GIVES(GL_NO_ERROR, glBeginQueryEXT(targets[i], next));
    }
}

static void test_transform_feedback_refuses_what_does_not_fit(void) {
    const GLubyte indices[3] = {0, 1, 2};
    GLuint program = new_program(ES100_VERTEX, GREEN);
    glTransformFeedbackVaryings(program, 1, (const char *[]){"gl_Position"}, GL_INTERLEAVED_ATTRIBS);
    link_and_use(program);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, bound_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, 5 * 16, NULL));
    glBeginTransformFeedback(GL_TRIANGLES);
    CHECK_GIVES(GL_INVALID_OPERATION, glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, indices));
    CHECK_GIVES(GL_INVALID_OPERATION, glDrawArrays(GL_LINES, 0, 2));
    CHECK_GIVES(GL_INVALID_OPERATION, glDrawArrays(GL_TRIANGLE_STRIP, 0, 4));
    CHECK_GIVES(GL_INVALID_OPERATION, glDrawArraysInstanced(GL_TRIANGLES, 0, 3, 2));
    CHECK_GIVES(GL_NO_ERROR, glDrawArrays(GL_TRIANGLES, 0, 2));
    CHECK_GIVES(GL_NO_ERROR, glDrawArrays(GL_TRIANGLES, 0, 0));
    CHECK_GIVES(GL_NO_ERROR, glDrawArrays(GL_TRIANGLES, 0, 5));
    CHECK_GIVES(GL_INVALID_OPERATION, glDrawArrays(GL_TRIANGLES, 0, 3));
    glEndTransformFeedback();
}

int main(void) {
    RUN_IN_ES2_AND_3(test_languages);
    RUN_IN_ES2_AND_3(test_a_program_has_one_shader_for_each_stage);
    RUN_IN_ES2_AND_3(test_transposed_matrices);
    RUN_IN_ES2_AND_3(test_extensions_of_the_language);
    RUN_IN_ES2_AND_3(test_several_draw_buffers);
    RUN_IN_ES2_AND_3(test_points_take_their_size_from_the_shader);
    RUN_IN_ES2_AND_3(test_the_viewport_cuts_points);
    RUN_IN_ES3(test_the_viewport_cuts_wide_lines);
    RUN_IN_ES3(test_a_clear_after_a_discarded_draw);
    RUN_IN_ES2_AND_3(test_types_of_attributes);
    RUN_IN_ES2_AND_3(test_boolean_queries);
    RUN_IN_ES2_AND_3(test_a_deleted_query_lasts_until_it_ends);
    RUN_IN_ES3(test_transform_feedback_refuses_what_does_not_fit);
    return finish();
}
