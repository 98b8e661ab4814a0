/* Scenes of the fixed-function pipeline. harness.h says how to run them. */
#include "harness.h"

static void perspective(void) {
    gl.MatrixMode(GL_PROJECTION);
    gl.LoadIdentity();
    gl.Frustum(-0.16, 0.16, -0.09, 0.09, 0.15, 200);
    gl.MatrixMode(GL_MODELVIEW);
    gl.Enable(GL_DEPTH_TEST);
}
static void lighting(void) {
    perspective();
    gl.Lightfv(GL_LIGHT0, GL_POSITION, (float[]){1, 2, 3, 0});
    gl.Lightfv(GL_LIGHT1, GL_POSITION, (float[]){-4, 1, 0, 1});
    gl.Lightfv(GL_LIGHT1, GL_DIFFUSE, (float[]){0.5f, 0.3f, 0.1f, 1});
    gl.Materialfv(GL_FRONT, GL_SPECULAR, (float[]){0.6f, 0.6f, 0.6f, 1});
    gl.Materialf(GL_FRONT, GL_SHININESS, 30);
    const GLenum caps[] = {GL_LIGHTING, GL_LIGHT0, GL_LIGHT1, GL_NORMALIZE, GL_COLOR_MATERIAL, GL_CULL_FACE};
    for (int i = 0; i < 6; i++) gl.Enable(caps[i]);
}
static void square(float x, float y, float radius, float angle) {
    float c = radius * cosf(angle), s = radius * sinf(angle);
    gl.TexCoord2f(0, 0); gl.Vertex2f(x - c + s, y - s - c);
    gl.TexCoord2f(1, 0); gl.Vertex2f(x + c + s, y + s - c);
    gl.TexCoord2f(1, 1); gl.Vertex2f(x + c - s, y + s + c);
    gl.TexCoord2f(0, 1); gl.Vertex2f(x - c - s, y - s + c);
}

static void emit_torus(void) {
    gl.Begin(GL_TRIANGLES);
    for (int i = 0; i < torus.count; i++) {
        gl.Normal3fv(torus.vertex[torus.index[i]] + 3);
        gl.Vertex3fv(torus.vertex[torus.index[i]]);
    }
    gl.End();
}
static void compile_torus(int rings, int sides) {
    make_torus(rings, sides);
    gl.NewList(1, GL_COMPILE);
    emit_torus();
    gl.EndList();
}
static void place_torus(void) {
    gl.Translatef(0, 0, -2.8f);
    gl.Rotatef(35 + frame % 16, 1, 0.3f, 0);
}

/* Eight full-screen Gouraud layers, each passing the depth test. */
static void fill_setup(void) { gl.Enable(GL_DEPTH_TEST); }
static void fill(void) {
    for (int layer = 0; layer < 8; layer++) {
        gl.Begin(GL_TRIANGLE_FAN); /* not a quad, whose diagonal the library may choose */
        for (int corner = 0; corner < 4; corner++) {
            float red = uniform(), green = uniform();
            gl.Color3f(red, green, frame % 16 / 16.0f);
            gl.Vertex3f(corner == 1 || corner == 2 ? 1 : -1, corner < 2 ? -1 : 1, 0.9f - 0.2f * layer + 0.01f * corner);
        }
        gl.End();
    }
}

/* 1,000 rotated, bilinear, blended sprites. */
static void sprites_setup(void) {
    texture(1, 64, GL_LINEAR);
    gl.Enable(GL_BLEND);
    gl.BlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    gl.MatrixMode(GL_PROJECTION);
    gl.Ortho(0, W, 0, H, -1, 1);
    gl.MatrixMode(GL_MODELVIEW);
}
static void sprites(void) {
    gl.Begin(GL_QUADS);
    for (int i = 0; i < 1000; i++) {
        float x = W * uniform(), y = H * uniform();
        gl.Color4f(1, uniform(), 1, 0.8f);
        square(x, y, 32, i + frame % 16 * 0.1f);
    }
    gl.End();
}

/* The inside of a long tube: every degree of anisotropy, at every angle. */
static void trilinear_setup(void) {
    perspective();
    gl.MatrixMode(GL_PROJECTION);
    gl.Scalef(2.5f, 2.5f, 1);
    gl.MatrixMode(GL_MODELVIEW);
    texture(1, 1024, GL_LINEAR_MIPMAP_LINEAR);
}
static void tunnel_with(GLenum parameter, float value) {
    trilinear_setup();
    gl.TexParameterf(GL_TEXTURE_2D, parameter, value);
}
static void aniso4_setup(void) { tunnel_with(GL_TEXTURE_MAX_ANISOTROPY_EXT, 4); }
static void aniso16_setup(void) { tunnel_with(GL_TEXTURE_MAX_ANISOTROPY_EXT, 16); }
static void minmax_setup(void) { tunnel_with(GL_TEXTURE_REDUCTION_MODE_EXT, GL_MAX); }
static void tunnel(void) {
    gl.Rotatef(frame % 16, 0, 0, 1);
    for (int ring = 0; ring < 16; ring++) {
        gl.Begin(GL_QUAD_STRIP);
        for (int side = 0; side <= 24; side++)
            for (int end = 0; end < 2; end++) {
                float z = (ring + end) * 6.0f, angle = 2 * M_PI * side / 24;
                gl.TexCoord2f(side / 12.0f, z / 3.14f);
                gl.Vertex3f(cosf(angle), sinf(angle), -z);
            }
        gl.End();
    }
}

/* A game level: 600 walls with a base texture, a light map, an alpha test and fog. */
static void level_setup(void) {
    perspective();
    gl.ActiveTexture(GL_TEXTURE1);
    texture(9, 64, GL_LINEAR);
    gl.TexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    gl.TexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, 2);
    gl.TexEnvi(GL_TEXTURE_ENV, GL_COMBINE_ALPHA, GL_REPLACE);
    gl.TexEnvi(GL_TEXTURE_ENV, GL_SOURCE0_ALPHA, GL_PREVIOUS);
    gl.ActiveTexture(GL_TEXTURE0);
    for (int name = 1; name <= 6; name++) texture(name, 256, GL_LINEAR_MIPMAP_LINEAR);
    gl.Enable(GL_FOG);
    gl.Fogf(GL_FOG_DENSITY, 0.03f);
    gl.AlphaFunc(GL_GREATER, 0.3f);
}
static void level(void) {
    gl.Rotatef(frame % 16 * 0.2f, 0, 1, 0);
    for (int wall = 0; wall < 600; wall++) {
        if (wall % 100 == 0) {
            gl.BindTexture(GL_TEXTURE_2D, 1 + wall / 100);
            (wall == 500 ? gl.Enable : gl.Disable)(GL_ALPHA_TEST);
        }
        float z = 6 + 30 * uniform(), x = (2 * uniform() - 1) * z, y = (uniform() - 0.5f) * z, angle = 2 * uniform() - 1;
        gl.Begin(GL_QUADS);
        for (int corner = 0; corner < 4; corner++) {
            float s = corner == 1 || corner == 2, t = corner > 1;
            gl.TexCoord2f(s, t);
            gl.MultiTexCoord2f(GL_TEXTURE1, s * 0.2f, t * 0.2f);
            gl.Vertex3f(x + (s - 0.5f) * 2.5f * cosf(angle), y + (t - 0.5f) * 2.5f, (s - 0.5f) * 2.5f * sinf(angle) - z);
        }
        gl.End();
    }
}

/* 400,000 lit triangles of a few pixels each, indexed, from buffer objects. */
static void mesh_setup(void) {
    lighting();
    int rings = 800 * stretch("SCENES_TRIANGLES"), sides = 250 * stretch("SCENES_TRIANGLES");
    make_torus(rings, sides);
    gl.BindBuffer(GL_ARRAY_BUFFER, 1);
    gl.BufferData(GL_ARRAY_BUFFER, sizeof *torus.vertex * rings * sides, torus.vertex, GL_STATIC_DRAW);
    gl.BindBuffer(GL_ELEMENT_ARRAY_BUFFER, 2);
    gl.BufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof *torus.index * torus.count, torus.index, GL_STATIC_DRAW);
    gl.VertexPointer(3, GL_FLOAT, 24, (void *)0);
    gl.NormalPointer(GL_FLOAT, 24, (void *)12);
    gl.EnableClientState(GL_VERTEX_ARRAY);
    gl.EnableClientState(GL_NORMAL_ARRAY);
}
static void mesh(void) { place_torus(); gl.DrawElements(GL_TRIANGLES, torus.count, GL_UNSIGNED_INT, 0); }

/* 40,000 lit triangles between glBegin and glEnd. */
static void immediate_setup(void) { lighting(); make_torus(200, 100); }
static void immediate(void) { place_torus(); emit_torus(); }

/* 400 calls of one display list, each with its own matrix and colour. */
static void lists_setup(void) { lighting(); compile_torus(16, 8); }
static void scatter(int count, float size) {
    for (int i = 0; i < count; i++) {
        float x = 16 * uniform() - 8, y = 9 * uniform() - 4.5f, z = -8 - 2 * uniform();
        gl.PushMatrix();
        gl.Translatef(x, y, z);
        gl.Rotatef(i * 7 + frame % 16, 1, 1, 0);
        gl.Scalef(size, size, size);
        gl.Color3f(i % 3 * 0.4f, i % 5 * 0.2f, 0.8f);
        gl.CallList(1);
        gl.PopMatrix();
    }
}
static void lists(void) { scatter(400 * number_in("SCENES_OBJECTS", 1), 0.3f); }

/* 4,000 small quads with a change of texture, blending and environment before each. */
static void state_setup(void) { sprites_setup(); for (int name = 2; name <= 8; name++) texture(name, 32, GL_LINEAR); }
static void state(void) {
    for (int i = 0; i < 4000; i++) {
        float x = W * uniform(), y = H * uniform();
        gl.BindTexture(GL_TEXTURE_2D, 1 + i % 8);
        (i % 3 ? gl.Enable : gl.Disable)(GL_BLEND);
        gl.TexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, i % 2 ? GL_MODULATE : GL_REPLACE);
        gl.Begin(GL_QUADS);
        square(x, y, 8, frame % 16 * 0.1f);
        gl.End();
    }
}

/* A plot of 50,000 depth-tested line segments. */
static void lines(void) {
    for (int curve = 0; curve < 250; curve++) {
        gl.Color3f(curve / 250.0f, 0.7f, 1 - curve / 250.0f);
        gl.Begin(GL_LINE_STRIP);
        for (int i = 0; i <= 200; i++)
            gl.Vertex3f(i / 100.0f - 1, curve / 125.0f - 1 + 0.04f * uniform() + frame % 16 * 0.001f, curve / 300.0f);
        gl.End();
    }
}

/* A simulator's frame: a shadow map, then a lit pass with four samples a pixel, resolved by a blit. */
static GLuint shadow_fbo, multisample_fbo;
static void shadows_setup(void) {
    lighting();
    compile_torus(48, 24);
    gl.BindTexture(GL_TEXTURE_2D, 1);
    gl.TexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, 1024, 1024, 0, GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
    gl.GenFramebuffers(1, &shadow_fbo);
    gl.BindFramebuffer(GL_FRAMEBUFFER, shadow_fbo);
    gl.FramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, 1, 0);
    gl.DrawBuffer(GL_NONE);
    gl.ReadBuffer(GL_NONE);
    multisample_fbo = bind_new_framebuffer(GL_RGBA8, 4);
    gl.BindFramebuffer(GL_FRAMEBUFFER, 0);
    const float light_space[3][4] = {{1 / 24.0f, 0, 0, 0.5f}, {0, 1 / 24.0f, 0, 0.5f}, {0, 0, -1 / 20.0f, 0}};
    for (int axis = 0; axis < 3; axis++) {
        gl.TexGeni(GL_S + axis, GL_TEXTURE_GEN_MODE, GL_EYE_LINEAR);
        gl.TexGenfv(GL_S + axis, GL_EYE_PLANE, light_space[axis]);
        gl.Enable(GL_TEXTURE_GEN_S + axis);
    }
    gl.PolygonOffset(4, 4);
}
static void shadows(void) {
    gl.BindFramebuffer(GL_FRAMEBUFFER, shadow_fbo);
    gl.Viewport(0, 0, 1024, 1024);
    gl.Clear(GL_DEPTH_BUFFER_BIT);
    gl.MatrixMode(GL_PROJECTION);
    gl.LoadIdentity();
    gl.Ortho(-12, 12, -12, 12, 0, 20);
    gl.MatrixMode(GL_MODELVIEW);
    gl.Disable(GL_TEXTURE_2D);
    gl.Enable(GL_POLYGON_OFFSET_FILL);
    scatter(20, 1);
    gl.Disable(GL_POLYGON_OFFSET_FILL);

    gl.BindFramebuffer(GL_FRAMEBUFFER, multisample_fbo);
    gl.Viewport(0, 0, W, H);
    gl.Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    perspective();
    gl.Enable(GL_TEXTURE_2D);
    seed = 1;
    scatter(20, 1);
    gl.Normal3fv((float[]){0, 0, 1});
    gl.Translatef(0, 0, -11.5f);
    gl.Begin(GL_QUADS);
    square(0, 0, 13, 0);
    gl.End();
    show_framebuffer();
}

/* Upload a 1024x1024 RGB image, build its mipmaps, draw it and read colour and depth back. */
static unsigned char *photo, *readback;
static void transfer_setup(void) {
    trilinear_setup();
    photo = bricks(1024, 0);
    readback = malloc((size_t)W * H * 4);
    gl.TexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, 0);
}
static void transfer(void) {
    gl.TexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 1024, 1024, 0, GL_RGB, GL_UNSIGNED_BYTE, photo + frame % 16 * 12);
    gl.GenerateMipmap(GL_TEXTURE_2D);
    gl.Translatef(0, 0, -5);
    gl.Begin(GL_QUADS);
    square(0, 0, 0.4f, 0);
    gl.End();
    gl.ReadPixels(0, 0, W, H, GL_RGB, GL_UNSIGNED_BYTE, readback);
    gl.ReadPixels(0, 0, W, H, GL_DEPTH_COMPONENT, GL_FLOAT, readback);
}

/* One case of a test harness: a new 64x64 context, a texture, a quad, a read, and tear-down. */
static void test_case(void) {
    OSMesaContext context = open_context(64, 64);
    gl.Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    texture(1, 32, GL_LINEAR_MIPMAP_LINEAR);
    gl.Begin(GL_QUADS);
    square(0, 0, 0.8f, frame % 16 * 0.1f);
    gl.End();
    finish_case(context);
}

const struct scene scenes[] = {
    {"trilinear", trilinear_setup, tunnel, "The inside of a long tube with a 1024x1024 texture"},
    {"aniso4", aniso4_setup, tunnel, "The same with anisotropy 4"},
    {"aniso16", aniso16_setup, tunnel, "The same with anisotropy 16"},
    {"minmax", minmax_setup, tunnel, "The same with the greatest texel in place of the mean"},
    {"fill", fill_setup, fill, "Eight full-screen Gouraud layers, each passing the depth test"},
    {"sprites", sprites_setup, sprites, "1,000 rotated, bilinear, blended sprites"},
    {"level", level_setup, level, "600 walls with a base texture, a light map, an alpha test and fog"},
    {"mesh", mesh_setup, mesh, "400,000 lit triangles, indexed, from buffer objects"},
    {"immediate", immediate_setup, immediate, "40,000 lit triangles between `glBegin` and `glEnd`"},
    {"lists", lists_setup, lists, "400 calls of one display list, each with its own matrix and colour"},
    {"state", state_setup, state, "4,000 small quads, with a change of texture, blending and environment before each"},
    {"lines", fill_setup, lines, "50,000 depth-tested segments"},
    {"shadows", shadows_setup, shadows, "A shadow map, then a lit pass with four samples a pixel, resolved by a blit"},
    {"transfer", transfer_setup, transfer, "A 1024x1024 upload, its mipmaps, one quad, and colour and depth read back"},
    {"testcase", NULL, test_case, "A new 64x64 context, a texture, a quad, a read, and tear-down"},
    {"coldstart", NULL, test_case, "From `dlopen` to the end of the first such case"},
    {0},
};
