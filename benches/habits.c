/* Habits of heavy and careless programs. harness.h says how to run them. */
#include "programs.h"

static unsigned char *bytes;
static GLuint framebuffer;

static void flat(void) {
    gl.MatrixMode(GL_PROJECTION);
    gl.Ortho(0, W, 0, H, -1, 1);
    gl.MatrixMode(GL_MODELVIEW);
}
/* A square that shows the part of a texture from (s, s) to (s + span, s + span). */
static void square(float x, float y, float side, float s, float span) {
    gl.Begin(GL_QUADS);
    for (int corner = 0; corner < 4; corner++) {
        int right = corner == 1 || corner == 2, top = corner > 1;
        gl.TexCoord2f(s + right * span, s + top * span);
        gl.Vertex2f(x + right * side, y + top * side);
    }
    gl.End();
}
static void random_square(int side) {
    float red = uniform(), green = uniform();
    int x = uniform() * (W - side), y = uniform() * (H - side);
    gl.Color3f(red, green, 0.7f);
    square(x, y, side, 0, 1);
}
static void random_triangles(float *vertices, int count) {
    for (int i = 0; i < count; i++) {
        float x = uniform() * W, y = uniform() * H;
        memcpy(vertices + 6 * i, (float[]){x, y, x + 4, y, x, y + 4}, 24);
    }
}
static void vertex_buffer(size_t size, const void *data, GLenum usage) {
    flat();
    gl.BindBuffer(GL_ARRAY_BUFFER, 1);
    gl.BufferData(GL_ARRAY_BUFFER, size, data, usage);
    gl.EnableClientState(GL_VERTEX_ARRAY);
    gl.VertexPointer(2, GL_FLOAT, 0, NULL);
}
static void attach_texture(void) {
    gl.GenFramebuffers(1, &framebuffer);
    gl.BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gl.FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    gl.BindFramebuffer(GL_FRAMEBUFFER, 0);
}

/* A 4 MiB buffer is discarded and mapped for each small draw. */
static void stream_setup(void) { vertex_buffer(4 << 20, NULL, GL_STREAM_DRAW); }
static void discard(void) {
    for (int i = 0; i < 600; i++) {
        random_triangles(gl.MapBufferRange(GL_ARRAY_BUFFER, 0, 480,
            GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT), 20);
        gl.UnmapBuffer(GL_ARRAY_BUFFER);
        gl.DrawArrays(GL_TRIANGLES, 0, 60);
    }
}

/* The same buffer is given up with glBufferData before each small draw. */
static void orphan(void) {
    float vertices[6 * 20];
    for (int i = 0; i < 300; i++) {
        random_triangles(vertices, 20);
        gl.BufferData(GL_ARRAY_BUFFER, 4 << 20, NULL, GL_STREAM_DRAW);
        gl.BufferSubData(GL_ARRAY_BUFFER, 0, sizeof vertices, vertices);
        gl.DrawArrays(GL_TRIANGLES, 0, 60);
    }
}

/* It is filled part by part through unsynchronized maps, with a fence after each draw and a wait for an earlier one. */
static void ring(void) {
    enum { DRAWS = 600, AHEAD = 8 };
    GLsync fences[DRAWS];
    for (int i = 0; i < DRAWS; i++) {
        if (i >= AHEAD) gl.ClientWaitSync(fences[i - AHEAD], GL_SYNC_FLUSH_COMMANDS_BIT, 1000000000);
        float *part = gl.MapBufferRange(GL_ARRAY_BUFFER, 480 * i, 480, GL_MAP_WRITE_BIT | GL_MAP_UNSYNCHRONIZED_BIT);
        random_triangles(part, 20);
        gl.UnmapBuffer(GL_ARRAY_BUFFER);
        gl.DrawArrays(GL_TRIANGLES, 60 * i, 60);
        fences[i] = gl.FenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    }
    for (int i = 0; i < DRAWS; i++) gl.DeleteSync(fences[i]);
}

/* Draws of two triangles that lie far apart in a large buffer. */
enum { MANY = 1000000 };
static void large_setup(void) {
    float *vertices = malloc(24 * MANY);
    random_triangles(vertices, MANY);
    vertex_buffer(24 * MANY, vertices, GL_STATIC_DRAW);
    free(vertices);
}
static void scattered(void) {
    for (int i = 0; i < 8000; i++) {
        unsigned a = 3 * (unsigned)(uniform() * (MANY - 1)), b = 3 * (unsigned)(uniform() * (MANY - 1));
        gl.DrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_INT, (unsigned[]){a, a + 1, a + 2, b, b + 1, b + 2});
    }
}

/* One triangle of that buffer is replaced before each draw of 2,000. */
static void subdata(void) {
    for (int i = 0; i < 40; i++) {
        float vertices[6];
        random_triangles(vertices, 1);
        gl.BufferSubData(GL_ARRAY_BUFFER, sizeof vertices * 2000 * i, sizeof vertices, vertices);
        gl.DrawArrays(GL_TRIANGLES, 6000 * i, 6000);
    }
}

/* Transform feedback records 300,000 points of it, which are not drawn. The first few are drawn afterwards. */
static void record_setup(void) {
    large_setup();
    attribute(0, 2, 0, 0);
    recording_program(V330 GLSL(
        in vec2 position; out vec4 moved;
        void main() {
            moved = gl_Position = vec4(position / vec2(640.0, 360.0) - 1.0, 0.0, 1.0);
            for (int i = 0; i < 4; i++) moved += 0.01 * normalize(moved.yzwx + 2.0);
        }), NULL, V330 GLSL(in vec4 moved; out vec4 colour; void main() { colour = moved; }), "moved");
    gl.BindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer(GL_TRANSFORM_FEEDBACK_BUFFER, 16 * 300000, NULL));
}
static void record(void) {
    gl.Enable(GL_RASTERIZER_DISCARD);
    gl.BeginTransformFeedback(GL_POINTS);
    gl.DrawArrays(GL_POINTS, 0, 300000);
    gl.EndTransformFeedback();
    gl.Disable(GL_RASTERIZER_DISCARD);
    gl.DrawArrays(GL_TRIANGLES, 0, 3000);
}

/* Selection among 400 meshes of 1,000 triangles, nearly all outside the picked area. Each hit gets a square. */
static void selection(void) {
    static GLuint hits[4 * 400];
    gl.SelectBuffer(4 * 400, hits);
    gl.RenderMode(GL_SELECT);
    gl.InitNames();
    gl.PushName(0);
    gl.Scalef(100, 100, 1);
    for (int i = 0; i < 400; i++) {
        gl.LoadName(i);
        gl.DrawArrays(GL_TRIANGLES, 3000 * i, 3000);
    }
    int count = gl.RenderMode(GL_RENDER);
    gl.LoadIdentity();
    for (int i = 0; i < count; i++) square(hits[4 * i + 3] % 25 * 48, hits[4 * i + 3] / 25 * 44, 40, 0, 1);
}

/* Feedback of 100,000 triangles, as for a vector export. The first gets a square. */
static void feedback(void) {
    enum { COUNT = 100000, VALUES = 2 + 3 * 7 };
    static float values[2 * COUNT * VALUES];
    gl.FeedbackBuffer(2 * COUNT * VALUES, GL_3D_COLOR, values);
    gl.RenderMode(GL_FEEDBACK);
    gl.DrawArrays(GL_TRIANGLES, 0, 3 * COUNT);
    gl.RenderMode(GL_RENDER);
    gl.Color3f(1, 1, 1);
    square(values[2], values[3], 200, 0, 1);
}

/* One pixel is read back after each small draw. */
static void readpixel(void) {
    unsigned char pixel[4];
    for (int i = 0; i < 200; i++) {
        random_square(16);
        gl.ReadPixels(i, i, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    }
}

/* Tiles are copied within an atlas by drawing from one part of it to another, with a flush after each. */
static void selfcopy_setup(void) { flat(); texture(1, 2048, GL_LINEAR); attach_texture(); }
static void selfcopy(void) {
    gl.BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    for (int i = 0; i < 64; i++) {
        square(i % 8 * 32, i / 8 * 32, 16, 0.75f + i / 2048.0f, 16 / 2048.0f);
        gl.Flush();
    }
    gl.BindFramebuffer(GL_FRAMEBUFFER, 0);
    square(0, 0, 256, 0, 256 / 2048.0f);
}

/* Large images are uploaded, and a little of each is shown. */
static void upload_setup(void) { flat(); texture(1, 1024, GL_LINEAR); bytes = bricks(1024, 2); }
static void s3tc(void) {
    for (int i = 0; i < 16; i++) {
        gl.CompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 1024, 1024, 0, 1 << 20, bytes +
            i * 4096);
        square(i * 72, 300, 64, 0, 1 / 16.0f);
    }
}
static void gray8_setup(void) {
    upload_setup();
    gl.TexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE8, 1024, 1024, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, bytes);
}
static void gray8(void) {
    for (int i = 0; i < 48; i++) {
        gl.TexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1024, 1024, GL_LUMINANCE, GL_UNSIGNED_BYTE, bytes + i * 4096);
        square(i % 16 * 72, 200 + i / 16 * 72, 32, 0, 1 / 32.0f);
    }
}

static void upload(GLenum internal, GLenum format, GLenum type, int height) {
    for (int i = 0; i < 16; i++) {
        gl.TexImage2D(GL_TEXTURE_2D, 0, internal, 1024, height, 0, format, type, bytes + i * 4096);
        square(i * 72, 300, 64, 0, 1 / 16.0f);
    }
}
static void gray16(void) { upload(GL_LUMINANCE16, GL_LUMINANCE, GL_UNSIGNED_SHORT, 1024); }
static void rgb565(void) { upload(GL_RGB, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 1024); }
static void half_setup(void) {
    upload_setup();
    /* As halves, they are all between 1/8 and 1/2. */
    for (int i = 1; i < 4 << 20; i += 2) bytes[i] = 0x30 | bytes[i] >> 5;
}
static void half(void) { upload(GL_RGB16F, GL_RGB, GL_HALF_FLOAT, 512); }

/* A texture is read back as floats. */
static void getimage(void) {
    static float texels[1024 * 1024][4];
    for (int i = 0; i < 4; i++) gl.GetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, texels);
    gl.Color3f(texels[5000][0], texels[5000][1], texels[5000][2]);
    square(0, 0, 256, 0, 0.25f);
}

/* A video's frames, which have their top row first, are drawn as pixels. */
static void video_setup(void) {
    flat();
    bytes = bricks(1024, 2);
    gl.WindowPos2i(0, H);
    gl.PixelZoom(1, -1);
}
static void video(void) {
    for (int i = 0; i < 4; i++) gl.DrawPixels(W, H, GL_RGB, GL_UNSIGNED_BYTE, bytes + i * 4096);
}

/* Polygon smoothing is left on for ordinary squares. */
static void smooth_setup(void) {
    flat();
    gl.Enable(GL_POLYGON_SMOOTH);
    gl.Enable(GL_BLEND);
    gl.BlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}
static void smoothpoly(void) {
    for (int i = 0; i < 500; i++) random_square(80);
}

/* The frame is blitted upside down to a texture and back. */
static void flip_setup(void) { flat(); texture(1, 2048, GL_LINEAR); gl.Disable(GL_TEXTURE_2D); attach_texture(); }
static void flipblit(void) {
    for (int i = 0; i < 8; i++) {
        random_square(200);
        gl.BindFramebuffer(GL_READ_FRAMEBUFFER, i % 2 ? framebuffer : 0);
        gl.BindFramebuffer(GL_DRAW_FRAMEBUFFER, i % 2 ? 0 : framebuffer);
        gl.BlitFramebuffer(0, 0, W, H, 0, H, W, 0, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    }
    gl.BindFramebuffer(GL_FRAMEBUFFER, 0);
}

/* The frame is scrolled by copying its pixels. */
static void scroll(void) {
    for (int i = 0; i < 4; i++) {
        random_square(300);
        gl.WindowPos2i(0, 8);
        gl.CopyPixels(0, 0, W, H - 8, GL_COLOR);
    }
}

const struct scene scenes[] = {
    {"discard", stream_setup, discard, "A 4 MiB buffer is invalidated and mapped for each of 600 small draws"},
    {"orphan", stream_setup, orphan, "It is given up with `glBufferData` for each of 300"},
    {"ring", stream_setup, ring, "It is filled through 600 unsynchronized maps, with fences"},
    {"subdata", large_setup, subdata, "A 24 MB buffer is changed a little before each of 40 draws"},
    {"scattered", large_setup, scattered, "8,000 draws of two triangles that lie far apart in it"},
    {"record", record_setup, record, "Transform feedback of 300,000 points"},
    {"selection", large_setup, selection, "Selection among 400 meshes of 1,000 triangles"},
    {"feedback", large_setup, feedback, "Feedback of 100,000 triangles"},
    {"readpixel", flat, readpixel, "One pixel is read back after each of 200 small draws"},
    {"selfcopy", selfcopy_setup, selfcopy, "64 draws from one part of a 2048x2048 atlas to another, each flushed"},
    {"s3tc", upload_setup, s3tc, "16 uploads of 1024x1024 texels in DXT5, a little of each shown"},
    {"gray16", upload_setup, gray16, "The same in 16-bit grey"},
    {"gray8", gray8_setup, gray8, "48 in 8-bit grey"},
    {"rgb565", upload_setup, rgb565, "16 with 5, 6 and 5 bits"},
    {"half", half_setup, half, "16 of 1024x512 RGB half floats"},
    {"getimage", upload_setup, getimage, "A 1024x1024 texture is read back as floats four times"},
    {"video", video_setup, video, "Four whole frames from `glDrawPixels`, upside down"},
    {"smoothpoly", smooth_setup, smoothpoly, "500 squares with polygon smoothing left on"},
    {"flipblit", flip_setup, flipblit, "Eight blits of the whole frame, upside down"},
    {"scroll", flat, scroll, "Four copies of the whole frame by `glCopyPixels`"},
    {0},
};
