/* What the pipeline does around shaders: their special inputs and outputs, and the stages before and after them. */
#include "shader.h"

#define COLOR_FRAGMENT GLSL(void main() { gl_FragColor = gl_Color; })

static void triangle(float x0, float y0, float x1, float y1, float x2, float y2) {
    glBegin(GL_TRIANGLES);
    glVertex2f(x0, y0);
    glVertex2f(x1, y1);
    glVertex2f(x2, y2);
    glEnd();
}

static void cover_at_depth(float z) {
    glPushMatrix();
    glTranslatef(0, 0, z);
    glRecti(-1, -1, 1, 1);
    glPopMatrix();
}

static GLfloat depth_at(int x, int y) {
    GLfloat depth = -1;
    glReadPixels(x, y, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    return depth;
}

/* Overlapping triangles of a few pixels in perspective, flushed after every `period`. */
static void scatter_triangles(int period) {
    random_state = 7;
    for (int i = 0; i < 1500; i++) {
        float x = random_between(-1, 1);
        float y = random_between(-1, 1);
        glBegin(GL_TRIANGLES);
        for (int corner = 0; corner < 3; corner++) {
            glColor4fv(random_vector(0, 1));
            glTexCoord2fv(random_vector(0, 2));
            const GLfloat *v = random_vector(-1, 1);
            float w = i % 3 ? 2 + v[3] : 1;
            glVertex4f((x + v[0] / 6) * w, (y + v[1] / 6) * w, v[2] * w, w);
        }
        glEnd();
        if (i % period == 0) glFlush();
    }
}

static void make_noise_texture(void) {
    GLubyte texels[32 * 32 * 4];
    random_state = 3;
    for (int i = 0; i < COUNT(texels); i++) texels[i] = (GLubyte)random_below(256);
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 32, 32, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

static void test_shaders_that_do_as_fixed_function_give_its_bytes(void) {
    const char *vertex = GLSL(void main() {
        gl_Position = ftransform();
        gl_FrontColor = gl_Color;
        gl_TexCoord[0] = gl_MultiTexCoord0;
    });
    const char *fragment =
        GLSL(uniform sampler2D image; void main() { gl_FragColor = gl_Color * texture2D(image, gl_TexCoord[0].st); });
    make_noise_texture();
    glEnable(GL_TEXTURE_2D);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_GREATER, 0.2f);
    glRotatef(10, 1, 2, 3);
    for (int flat = 0; flat < 2; flat++) {
        glShadeModel(flat ? GL_FLAT : GL_SMOOTH);
        glUseProgram(0);
        take_frame();
        scatter_triangles(9999);
        Frame fixed = take_frame();
        for (int stages = 1; stages < 4; stages++) {
            use_program(stages & 1 ? vertex : NULL, stages & 2 ? fragment : NULL);
            scatter_triangles(9999);
            CHECK(take_same(&fixed));
        }
    }
}

static void test_no_result_depends_on_which_fragments_are_shaded_together(void) {
    const char *fragment = GLSL(uniform sampler2D image; void main() {
        vec4 sum = vec4(0);
        for (float i = 0.0; i < gl_Color.r * 5.0; i++) sum += texture2D(image, gl_TexCoord[0].st * i, gl_Color.g);
        if (sum.a > 2.0) discard;
        gl_FragColor = fract(sum + fwidth(gl_Color) + gl_FragCoord.w);
    });
    Frame first;
    for (int run = 0; run < 6; run++) {
        const char *settings[] = {run % 2 ? "threads=3" : "threads=1", NULL};
        SoftglContext *context = open_native(SIZE, SIZE, 4, NULL, settings);
        make_noise_texture();
        use_program(NULL, fragment);
        glEnable(GL_DEPTH_TEST);
        take_frame();
        scatter_triangles((int[]){9999, 1, 37}[run / 2]);
        if (run == 0) first = take_frame();
        else CHECK(take_same(&first));
        softglDestroyContext(context);
    }
    open_context(SIZE, SIZE);
}

static void test_derivatives_hold_in_a_triangle_of_one_pixel_and_after_discard(void) {
    project_pixels(SIZE, SIZE);
    use_program(GLSL(varying vec2 place; void main() { place = gl_Vertex.xy; gl_Position = ftransform(); }),
                GLSL(varying vec2 place; void main() {
                    if (place.x > 20.0 && mod(place.x, 2.0) < 1.0) discard;
                    gl_FragColor = vec4(dFdx(place.x * 0.2), dFdy(place.y * 0.4), dFdx(place.y), 1);
                }));
    triangle(5.2f, 5.2f, 6.2f, 5.2f, 5.2f, 6.2f);
    triangle(8.2f, 4.2f, 9.2f, 4.2f, 8.2f, 5.2f);
    glRecti(30, 30, 32, 32);
    CHECK_PIXEL(5, 5, 51, 102, 0, 255);
    CHECK_PIXEL(8, 4, 51, 102, 0, 255);
    CHECK_PIXEL(31, 30, 51, 102, 0, 255);
    CHECK_EQUAL(take_lit(), 4);
}

static void test_fragment_coordinates(void) {
    open_context(200, 100);
    use_program(NULL, GLSL(void main() { gl_FragColor = vec4((gl_FragCoord.xy - 0.5) / 255.0, gl_FragCoord.zw); }));
    glBegin(GL_TRIANGLES);
    glVertex4f(-5, -5, 1, 5);
    glVertex4f(15, -5, 1, 5);
    glVertex4f(-5, 15, 1, 5);
    glEnd();
    CHECK_PIXEL(3, 2, 3, 2, 153, 51);
    CHECK_PIXEL(190, 77, 190, 77, 153, 51);
    glBegin(GL_POINTS);
    glVertex4f(0.0125f, 0.025f, -1.5f, 2.5f);
    glEnd();
    CHECK_PIXEL(100, 50, 100, 50, 51, 102);
}

static void test_facing_and_two_sided_colors(void) {
    project_pixels(SIZE, SIZE);
    use_program(GLSL(void main() {
                    gl_Position = ftransform();
                    gl_FrontColor = vec4(0.2);
                    gl_BackColor = vec4(0.4);
                    gl_FrontSecondaryColor = vec4(0.6);
                }),
                GLSL(void main() { gl_FragColor = vec4(gl_Color.r, gl_SecondaryColor.r, gl_FrontFacing, 1); }));
    for (int two_sided = 0; two_sided < 2; two_sided++) {
        if (two_sided) glEnable(GL_VERTEX_PROGRAM_TWO_SIDE);
        glRecti(0, 0, 2, 2);
        glRecti(4, 0, 2, 2);
        CHECK_PIXEL(1, 1, 51, 153, 255, 255);
        CHECK_PIXEL(2, 1, two_sided ? 102 : 51, 153, 0, 255);
    }
}

static void test_vertex_colors_are_clamped_and_varyings_are_not(void) {
    use_program(GLSL(varying float v; void main() { gl_Position = ftransform(); gl_FrontColor = vec4(v = 3.0); }),
                GLSL(varying float v; void main() { gl_FragColor = vec4(gl_Color.r, v, 0, 5) * 0.2; }));
    CHECK_DRAWS(51, 153, 0, 255);
    glClampColorARB(GL_CLAMP_VERTEX_COLOR_ARB, GL_FALSE);
    CHECK_DRAWS(153, 153, 0, 255);
}

static void test_point_coordinates(void) {
    project_pixels(SIZE, SIZE);
    use_program(NULL, GLSL(void main() { gl_FragColor = vec4(gl_PointCoord, gl_TexCoord[1].st); }));
    glEnable(GL_POINT_SPRITE);
    glActiveTexture(GL_TEXTURE1);
    glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
    glPointSize(4);
    for (int lower = 0; lower < 2; lower++) {
        glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, lower ? GL_LOWER_LEFT : GL_UPPER_LEFT);
        glBegin(GL_POINTS);
        glVertex2i(10, 10);
        glEnd();
        CHECK_PIXEL(8, 8, 32, lower ? 32 : 223, 32, lower ? 32 : 223);
    }
}

static void test_clip_planes_meet_the_clip_vertex(void) {
    glClipPlane(GL_CLIP_PLANE1, (GLdouble[]){1, 0, 0, 0});
    glEnable(GL_CLIP_PLANE1);
    use_program(GLSL(void main() { gl_Position = gl_Vertex; gl_ClipVertex = gl_Vertex.yxzw - 0.5; }), GREEN_FRAGMENT);
    glRecti(-1, -1, 1, 1);
    CHECK_PIXEL(0, SIZE - 1, 0, 255, 0, 255);
    CHECK_EQUAL(take_lit(), SIZE * SIZE / 4);
    use_program(PLAIN_VERTEX, GREEN_FRAGMENT);
    glRecti(-1, -1, 1, 1);
    CHECK_PIXEL(SIZE - 1, 0, 0, 255, 0, 255);
    CHECK_EQUAL(take_lit(), SIZE * SIZE / 2);
}

static void test_a_discarded_fragment_leaves_no_trace(void) {
    GLuint samples = 0;
    GLubyte stencil[2];
    use_program(NULL, GLSL(void main() { if (gl_FragCoord.x < 9.0) discard; gl_FragColor = vec4(1); }));
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_INCR, GL_INCR);
    /* The shader has to run although no colour is written. */
    glColorMask(0, 0, 0, 0);
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    cover_at_depth(0);
    cover_at_depth(0.5f);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, &samples);
    glReadPixels(8, 0, 2, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, stencil);
    CHECK_EQUAL(samples, (SIZE - 9) * SIZE);
    CHECK(stencil[0] == 0 && stencil[1] == 2);
    CHECK_EQUAL(depth_at(8, 0), 1);
    CHECK_NEAR(depth_at(9, 0), 0.5, 1e-6);
}

static void test_a_written_depth_is_the_one_that_is_tested(void) {
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    cover_at_depth(0);
    use_program(NULL, GLSL(void main() {
        gl_FragColor = vec4(0, 1, 0, 1);
        gl_FragDepth = gl_FragCoord.x < 1.0 ? -3.0 : gl_FragCoord.x < 2.0 ? 0.25 : 0.75;
    }));
    cover_at_depth(0.9f);
    cover_at_depth(-0.9f);
    CHECK_PIXEL(1, 0, 0, 255, 0, 255);
    CHECK_PIXEL(2, 0, 255, 255, 255, 255);
    CHECK_EQUAL(depth_at(0, 0), 0);
    CHECK_NEAR(depth_at(1, 0), 0.25, 1e-6);
    CHECK_NEAR(depth_at(2, 0), 0.5, 1e-6);
}

static void check_attachment(int number, float red, float alpha) {
    GLfloat pixel[4];
    glReadBuffer(GL_COLOR_ATTACHMENT0 + number);
    glReadPixels(1, 1, 1, 1, GL_RGBA, GL_FLOAT, pixel);
    CHECK_NEAR(pixel[0], red, 1e-6);
    CHECK_NEAR(pixel[3], alpha, 1e-6);
}

static void test_each_draw_buffer_takes_its_own_color(void) {
    const GLenum formats[] = {GL_RGBA8, GL_RGBA32F_ARB, GL_RGBA8};
    glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
    for (int i = 0; i < COUNT(formats); i++) {
        glNamedRenderbufferStorageEXT(i + 1, formats[i], SIZE, SIZE);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + i, GL_RENDERBUFFER, i + 1);
    }
    glDrawBuffers(4, (GLenum[]){GL_COLOR_ATTACHMENT2, GL_NONE, GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT0});
    use_program(NULL, GLSL(void main() { gl_FragColor = vec4(0.8); }));
    glRecti(-1, -1, 1, 1);
    for (int i = 0; i < COUNT(formats); i++) check_attachment(i, 0.8f, 0.8f);

    /* The first colour's alpha is tested for all, and a buffer without a colour stays as it is. */
    use_program(NULL, GLSL(void main() { gl_FragData[0] = gl_Color; gl_FragData[2] = vec4(gl_Color.a * 10.0, 0, 0, 0); }));
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_GREATER, 0.5f);
    glColor4f(0.2f, 0, 0, 0.6f);
    glRecti(-1, -1, 1, 1);
    glColor4f(1, 0, 0, 0.4f);
    glRecti(-1, -1, 1, 1);
    check_attachment(2, 0.2f, 0.6f);
    check_attachment(1, 6, 0);
    check_attachment(0, 0.8f, 0.8f);
}

static void test_fog_and_color_sum_belong_to_the_fixed_fragment_stage(void) {
    const char *vertex = GLSL(void main() {
        gl_Position = ftransform();
        gl_FrontColor = vec4(1, 0, 0, 1);
        gl_FrontSecondaryColor = vec4(0, 1, 0, 0);
        gl_FogFragCoord = 0.6;
    });
    glEnable(GL_COLOR_SUM);
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    use_program(vertex, NULL);
    CHECK_DRAWS(102, 102, 0, 255);
    use_program(vertex, COLOR_FRAGMENT);
    CHECK_DRAWS(255, 0, 0, 255);
    /* Fixed vertices give their distance from the eye, on either side of it. */
    use_program(NULL, GLSL(void main() { gl_FragColor = vec4(gl_FogFragCoord); }));
    glTranslatef(0, 0, 0.4f);
    CHECK_DRAWS(102, 102, 102, 102);
}

static void test_smooth_lines_and_edge_flags_apply_to_shaders(void) {
    project_pixels(SIZE, SIZE);
    glEnable(GL_LINE_SMOOTH);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glColor3f(0, 1, 0);
    Frame fixed;
    for (int shaded = 0; shaded < 2; shaded++) {
        if (shaded) use_program(PLAIN_VERTEX, GREEN_FRAGMENT);
        glBegin(GL_QUADS);
        for (int corner = 0; corner < 4; corner++) {
            glEdgeFlag(corner != 2);
            glVertex2f((float[]){5, 50, 55.5f, 9}[corner], (float[]){4, 9.3f, 51, 40}[corner]);
        }
        glEnd();
        if (shaded) CHECK(take_same(&fixed));
        else fixed = take_frame();
    }
}

int main(void) {
    RUN(test_shaders_that_do_as_fixed_function_give_its_bytes);
    RUN(test_no_result_depends_on_which_fragments_are_shaded_together);
    RUN(test_derivatives_hold_in_a_triangle_of_one_pixel_and_after_discard);
    RUN(test_fragment_coordinates);
    RUN(test_facing_and_two_sided_colors);
    RUN(test_vertex_colors_are_clamped_and_varyings_are_not);
    RUN(test_point_coordinates);
    RUN(test_clip_planes_meet_the_clip_vertex);
    RUN(test_a_discarded_fragment_leaves_no_trace);
    RUN(test_a_written_depth_is_the_one_that_is_tested);
    RUN(test_each_draw_buffer_takes_its_own_color);
    RUN(test_fog_and_color_sum_belong_to_the_fixed_fragment_stage);
    RUN(test_smooth_lines_and_edge_flags_apply_to_shaders);
    return finish();
}
