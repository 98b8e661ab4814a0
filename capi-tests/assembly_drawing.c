/* What assembly programs read and draw, alone and beside the fixed function and GLSL. */
#include <math.h>

#include "assembly.h"

/* The value of a vertex program's operand, read back unrounded from the raster position. */
static const GLfloat *operand(const char *text) {
    char statements[256];
    snprintf(statements, sizeof statements, "MOV result.position, {0}; MOV result.texcoord, %s;", text);
    use(VP, statements);
    glRasterPos3f(3, 4, 5);
    return get_floats(GL_CURRENT_RASTER_TEXTURE_COORDS);
}

#define CHECK_OPERAND(text, ...) CHECK_FLOATS(operand(text), 1e-5, __VA_ARGS__)

static void test_attributes(void) {
    glNormal3f(1, 2, 3);
    glSecondaryColor3f(0.25f, 0.5f, 2);
    glFogCoordf(7);
    glMultiTexCoord2f(GL_TEXTURE5, 8, 9);
    glVertexAttrib3fARB(6, 4, 5, 6);
    CHECK_OPERAND("vertex.position", 3, 4, 5, 1);
    CHECK_OPERAND("vertex.normal", 1, 2, 3, 1);
    CHECK_OPERAND("vertex.color.secondary", 0.25, 0.5, 2, 1);
    CHECK_OPERAND("vertex.fogcoord", 7, 0, 0, 1);
    CHECK_OPERAND("vertex.texcoord[5]", 8, 9, 0, 1);
    CHECK_OPERAND("vertex.attrib[0]", 3, 4, 5, 1);
    CHECK_OPERAND("vertex.attrib[6]", 4, 5, 6, 1);
}

static void test_matrices(void) {
    glTranslatef(1, 2, 3);
    glMatrixMode(GL_PROJECTION);
    glScalef(2, 4, 8);
    glMatrixTranslatefEXT(GL_TEXTURE3, 5, 6, 7);
    glMatrixMode(GL_MATRIX7_ARB);
    glTranslatef(7, 8, 9);
    CHECK_OPERAND("state.matrix.modelview.row[1]", 0, 1, 0, 2);
    CHECK_OPERAND("state.matrix.modelview.inverse.row[1]", 0, 1, 0, -2);
    CHECK_OPERAND("state.matrix.modelview.transpose.row[3]", 1, 2, 3, 1);
    CHECK_OPERAND("state.matrix.modelview.invtrans.row[3]", -1, -2, -3, 1);
    CHECK_OPERAND("state.matrix.projection.row[2]", 0, 0, 8, 0);
    CHECK_OPERAND("state.matrix.mvp.row[1]", 0, 4, 0, 8);
    CHECK_OPERAND("state.matrix.texture[3].row[0]", 1, 0, 0, 5);
    CHECK_OPERAND("state.matrix.program[7].row[2]", 0, 0, 1, 9);
    /* A change reaches the program that is loaded. */
    glScalef(1, 1, 3);
    glRasterPos2f(0, 0);
    CHECK_STATE(GL_CURRENT_RASTER_TEXTURE_COORDS, 0, 0, 0, 3, 9);
    GLfloat matrix[16];
    glGetFloatIndexedvEXT(GL_TRANSPOSE_PROGRAM_MATRIX_EXT, 7, matrix);
    CHECK_FLOATS(matrix, 0, 1, 0, 0, 7);
}

static void test_other_state(void) {
    glMaterialfv(GL_BACK, GL_DIFFUSE, VECTOR(0.5f, 0.25f, 1, 0.75f));
    glMaterialfv(GL_BACK, GL_EMISSION, VECTOR(1, 0, 0, 0));
    glMaterialf(GL_FRONT, GL_SHININESS, 12);
    glLightfv(GL_LIGHT3, GL_DIFFUSE, VECTOR(2, 2, 0.5f, 0));
    glLightfv(GL_LIGHT3, GL_POSITION, VECTOR(5, 0, 0, 0));
    glLightf(GL_LIGHT3, GL_SPOT_CUTOFF, 60);
    glLightf(GL_LIGHT3, GL_SPOT_EXPONENT, 9);
    glFogf(GL_FOG_START, 2);
    glFogf(GL_FOG_END, 6);
    glPointSize(3);
    glPointParameterf(GL_POINT_SIZE_MAX, 5);
    glClipPlane(GL_CLIP_PLANE2, (const GLdouble[]){1, 2, 3, 4});
    glTexGenfv(GL_R, GL_OBJECT_PLANE, VECTOR(4, 3, 2, 1));
    CHECK_OPERAND("state.material.shininess", 12, 0, 0, 1);
    CHECK_OPERAND("state.lightmodel.back.scenecolor", 1.04, 0.04, 0.04, 0.75);
    CHECK_OPERAND("state.lightprod[3].back.diffuse", 1, 0.5, 0.5, 0.75);
    CHECK_OPERAND("state.light[3].half", M_SQRT1_2, 0, M_SQRT1_2, 1);
    CHECK_OPERAND("state.light[3].spot.direction", 0, 0, -1, 0.5);
    CHECK_OPERAND("state.light[3].attenuation", 1, 0, 0, 9);
    CHECK_OPERAND("state.fog.params", 1, 2, 6, 0.25);
    CHECK_OPERAND("state.point.size", 3, 0, 5, 1);
    CHECK_OPERAND("state.point.attenuation", 1, 0, 0, 1);
    CHECK_OPERAND("state.clip[2].plane", 1, 2, 3, 4);
    CHECK_OPERAND("state.texgen.object.r", 4, 3, 2, 1);
    CHECK_OPERAND("state.texgen[1].eye.t", 0, 1, 0, 0);
    glDisable(VP);
    use(FP, "ADD result.color, state.texenv.color, state.depth.range;");
    glDepthRange(0.2, 0.6);
    CHECK_FILL(51, 153, 102, 255);
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, VECTOR(0.2f, 0, 0, 0));
    CHECK_FILL(102, 153, 102, 255);
    use(FP, "MOV result.color, state.material.back.diffuse;");
    CHECK_FILL(128, 64, 255, 191);
    glMaterialfv(GL_BACK, GL_DIFFUSE, VECTOR(0, 1, 0, 1));
    CHECK_FILL(0, 255, 0, 255);
}

static void test_each_queued_draw_has_its_own_parameters(void) {
    use(VP, INVARIANT "ADDRESS a; PARAM table[] = {program.env[0..2]};"
                      "ARL a.x, vertex.texcoord.x; MOV result.color, table[a.x + 1];");
    use(FP, "ADD result.color, fragment.color, program.local[0];");
    glProgramEnvParameter4fARB(VP, 0, 1, 0, 0, 1);
    glTexCoord1f(-0.5f);
    glRecti(-1, -1, 0, 0);
    glProgramEnvParameter4fARB(VP, 0, 0, 1, 0, 1);
    glRecti(0, -1, 1, 0);
    glProgramLocalParameter4fARB(FP, 0, 0, 0, 1, 0);
    glRecti(-1, 0, 0, 1);
    glTexCoord1f(1e20f);
    glRecti(0, 0, 1, 1);
    CHECK_PIXEL(9, 9, 255, 0, 0, 255);
    CHECK_PIXEL(50, 9, 0, 255, 0, 255);
    CHECK_PIXEL(9, 50, 0, 255, 255, 255);
    CHECK_PIXEL(50, 50, 0, 0, 255, 0);
}

static void draw_slanted_triangle(void) {
    glBegin(GL_TRIANGLES);
    glVertex3f(-1.3f, -1.1f, 0.3f);
    glVertex3f(1.2f, -0.7f, -0.9f);
    glVertex3f(0.1f, 1.4f, 0.7f);
    glEnd();
}

static void test_position_invariance_and_clip_planes(void) {
    glMatrixMode(GL_PROJECTION);
    glFrustum(-1, 1, -1, 1, 1.3, 9);
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(0.1f, 0.2f, -3);
    glRotatef(37, 1, 2, 3);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    draw_slanted_triangle();
    Frame whole = take_frame();
    glClipPlane(GL_CLIP_PLANE0, (const GLdouble[]){1, 0.3, 0, 0.1});
    glEnable(GL_CLIP_PLANE0);
    draw_slanted_triangle();
    Frame clipped = take_frame();
    CHECK(count_lit(&clipped) < count_lit(&whole));

    /* The second pass shows only where both have the same depth. */
    glColor3f(0, 0, 0);
    draw_slanted_triangle();
    glDepthFunc(GL_EQUAL);
    use(VP, INVARIANT "MOV result.color, 1;");
    draw_slanted_triangle();
    CHECK(take_same(&clipped));

    /* Any other program is not clipped. */
    glDisable(GL_DEPTH_TEST);
    use(VP, "PARAM m[] = {state.matrix.mvp}; ATTRIB p = vertex.position; OUTPUT o = result.position;"
            "DP4 o.x, m[0], p; DP4 o.y, m[1], p; DP4 o.z, m[2], p; DP4 o.w, m[3], p; MOV result.color, 1;");
    draw_slanted_triangle();
    CHECK(take_same(&whole));
    glDisable(VP);
    glColor3f(1, 1, 1);
    draw_slanted_triangle();
    CHECK(take_same(&clipped));
}

static void test_results_reach_the_fixed_function(void) {
    use(VP, INVARIANT "MOV result.color, {1, 0, 0}; MOV result.color.back, {0, 1, 0};"
                      "MOV result.color.secondary, {0, 0, 1}; MOV result.pointsize, 4; MOV result.fogcoord, 0.6;");
    glEnable(GL_LIGHTING);
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);
    CHECK_FILL(255, 0, 0, 255);
    glEnable(GL_COLOR_SUM_ARB);
    CHECK_FILL(255, 0, 255, 255);
    glDisable(GL_COLOR_SUM_ARB);
    glFrontFace(GL_CW);
    CHECK_FILL(255, 0, 0, 255);
    glEnable(GL_VERTEX_PROGRAM_TWO_SIDE_ARB);
    CHECK_FILL(0, 255, 0, 255);
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    CHECK_FILL(0, 102, 0, 255);
    take_frame();
    glEnable(GL_VERTEX_PROGRAM_POINT_SIZE_ARB);
    glBegin(GL_POINTS);
    glVertex2f(0, 0);
    glEnd();
    CHECK_EQUAL(take_lit(), 16);
}

static void test_fog_options(void) {
    glMatrixMode(GL_PROJECTION);
    glOrtho(-1, 1, -1, 1, -9, 9);
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(0, 0, -3);
    glFogfv(GL_FOG_COLOR, VECTOR(0, 1, 0, 0));
    glFogf(GL_FOG_DENSITY, 0.25f);
    glFogf(GL_FOG_END, 5);
    use(FP, "OPTION ARB_fog_linear; MOV result.color, {9, 0, 0, 1};");
    CHECK_FILL(102, 153, 0, 255);
    use(FP, "OPTION ARB_fog_exp; MOV result.color, {1, 0, 0, 1};");
    CHECK_FILL(120, 135, 0, 255);
    use(FP, "OPTION ARB_fog_exp2; MOV result.color, {1, 0, 0, 1};");
    CHECK_FILL(145, 110, 0, 255);
    glEnable(GL_FOG);
    use(FP, "MUL result.color, fragment.fogcoord, 0.2;");
    CHECK_FILL(153, 0, 0, 51);
    glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
    glFogCoordf(4);
    CHECK_FILL(204, 0, 0, 51);
}

static void test_position_depth_and_kill(void) {
    GLfloat depth;
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    use(FP, "TEMP t; SUB t, 32, fragment.position; KIL t.x; MUL result.color, fragment.position, {0.1, 0.02, 1, 1};"
            "MOV result.depth, {9, 9, 0.25, 9};");
    CHECK_FILL(242, 48, 128, 255);
    CHECK_PIXEL(32, 9, 0, 0, 0, 0);
    glReadPixels(9, 9, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    CHECK_NEAR(depth, 0.25, 1e-6);

    glDisable(GL_DEPTH_TEST);
    use(FP, "OPTION ARB_fragment_coord_pixel_center_integer; FRC result.color, fragment.position.xyxy;");
    CHECK_FILL(0, 0, 0, 0);
}

static void test_lookups(void) {
    glActiveTexture(GL_TEXTURE11);
    use(FP, "TXB result.color, fragment.texcoord, texture[11], 1D;");
    CHECK_FILL(0, 0, 0, 255);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, "\xff\0\0\0\xff\0");
    glTexImage1D(GL_TEXTURE_1D, 1, GL_RGB, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, "\0\0\xff");
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    for (int bias = 0; bias < 16; bias += 15) {
        glBegin(GL_QUADS);
        for (int corner = 0; corner < 4; corner++) {
            float s = corner == 1 || corner == 2;
            glTexCoord4f(s, 0, 0, (float)bias);
            glVertex2f(2 * s - 1, corner < 2 ? -1 : 1);
        }
        glEnd();
        CHECK_PIXEL(9, 9, bias ? 0 : 255, 0, bias ? 255 : 0, 255);
    }
    use(FP, "TXP result.color, {3, 0, 0, 4}, texture[11], 1D;");
    CHECK_FILL(0, 255, 0, 255);
}

static void test_only_shadow_targets_compare(void) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, VECTOR(0.4f));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
    use(FP, "TEX result.color, 0.3, texture, 2D;");
    CHECK_FILL(102, 102, 102, 255);
    use(FP, "OPTION ARB_fragment_program_shadow; TEX result.color, 0.3, texture, SHADOW2D;");
    CHECK_FILL(255, 255, 255, 255);
    use(FP, "OPTION ARB_fragment_program_shadow; TXP result.color, {0, 0, 0.3, 0.5}, texture, SHADOW2D;");
    CHECK_FILL(0, 0, 0, 255);
}

static void test_draw_buffers(void) {
    const GLenum buffers[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1};
    glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
    for (GLuint i = 0; i < 2; i++) {
        glNamedRenderbufferStorageEXT(i + 1, GL_RGBA8, SIZE, SIZE);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, buffers[i], GL_RENDERBUFFER, i + 1);
    }
    glDrawBuffers(2, buffers);
    glReadBuffer(buffers[1]);
    use(FP, "MOV result.color, {0, 0, 1};");
    CHECK_FILL(0, 0, 255, 255);
    use(FP, "OPTION ARB_draw_buffers; MOV result.color, {1, 0, 0}; MOV result.color[1], {0, 1, 0};");
    CHECK_FILL(0, 255, 0, 255);
    glReadBuffer(buffers[0]);
    CHECK_PIXEL(9, 9, 255, 0, 0, 255);
}

static void test_pixel_rectangles(void) {
    use(FP, "MOV result.color, fragment.color.gbra;");
    glWindowPos2i(9, 9);
    glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, VECTOR(1, 0, 0, 1));
    CHECK_PIXEL(9, 9, 0, 0, 255, 255);
}

static void use_glsl(GLenum stage, const char *source) {
    GLuint shader = glCreateShader(stage);
    GLuint program = glCreateProgram();
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glLinkProgram(program);
    glUseProgram(program);
}

static void test_glsl_takes_precedence_in_its_stages(void) {
    use(VP, INVARIANT "MOV result.color, {1, 0, 0};");
    use(FP, "ADD result.color, fragment.color, {0, 0, 1};");
    use_glsl(GL_VERTEX_SHADER, "void main() { gl_Position = gl_Vertex; gl_FrontColor = vec4(0, 1, 0, 1); }");
    CHECK_FILL(0, 255, 255, 255);
    use_glsl(GL_FRAGMENT_SHADER, "void main() { gl_FragColor = gl_Color * 0.4; }");
    CHECK_FILL(102, 0, 0, 102);
    /* The assembly program that it overrides need not be valid. */
    glBindProgramARB(FP, 1);
    CHECK_FILL(102, 0, 0, 102);
    glBindProgramARB(FP, 0);
    glUseProgram(0);
    CHECK_FILL(255, 0, 255, 255);
}

int main(void) {
    RUN(test_attributes);
    RUN(test_matrices);
    RUN(test_other_state);
    RUN(test_each_queued_draw_has_its_own_parameters);
    RUN(test_position_invariance_and_clip_planes);
    RUN(test_results_reach_the_fixed_function);
    RUN(test_fog_options);
    RUN(test_position_depth_and_kill);
    RUN(test_lookups);
    RUN(test_only_shadow_targets_compare);
    RUN(test_draw_buffers);
    RUN(test_pixel_rectangles);
    RUN(test_glsl_takes_precedence_in_its_stages);
    return finish();
}
