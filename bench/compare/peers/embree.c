// Traces the file "rays" against "mesh.vertices" and "mesh.triangles" with Embree on one thread,
// writes "distances", and prints the least times of so many runs. A second argument adds to the
// device's settings. The rays are a multiple of 16.
#include <embree3/rtcore.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#ifdef __SSE__
#include <xmmintrin.h>
#endif

enum { LANES = 16 };
typedef struct { float origin[3], dir[3]; } Ray;
typedef void Method(RTCScene, struct RTCIntersectContext *, const Ray *, float *);

static void fail(const char *what) {
  perror(what);
  exit(1);
}

// load leaves room after the items, since Embree reads whole vectors.
static void *load(const char *name, size_t item, size_t *count) {
  struct stat about;
  FILE *file = fopen(name, "rb");
  if (!file || stat(name, &about)) fail(name);
  *count = about.st_size / item;
  void *items = calloc(*count + 2, item);
  if (!items || fread(items, item, *count, file) != *count) fail(name);
  fclose(file);
  return items;
}

static double seconds(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static void one_by_one(RTCScene scene, struct RTCIntersectContext *context, const Ray *r, float *distance) {
  for (const Ray *end = r + LANES; r < end; r++) {
    struct RTCRayHit query = {
        .ray = {.org_x = r->origin[0], .org_y = r->origin[1], .org_z = r->origin[2],
                .dir_x = r->dir[0], .dir_y = r->dir[1], .dir_z = r->dir[2], .tfar = INFINITY, .mask = -1},
        .hit = {.geomID = RTC_INVALID_GEOMETRY_ID}};
    rtcIntersect1(scene, context, &query);
    *distance++ = query.ray.tfar;
  }
}

static void as_packet(RTCScene scene, struct RTCIntersectContext *context, const Ray *r, float *distance) {
  struct RTCRayHit16 query;
  struct RTCRay16 *to = &query.ray;
  int active[LANES] __attribute__((aligned(64)));
  for (int i = 0; i < LANES; i++) {
    to->org_x[i] = r[i].origin[0]; to->org_y[i] = r[i].origin[1]; to->org_z[i] = r[i].origin[2];
    to->dir_x[i] = r[i].dir[0]; to->dir_y[i] = r[i].dir[1]; to->dir_z[i] = r[i].dir[2];
    to->tnear[i] = 0; to->tfar[i] = INFINITY; to->time[i] = 0; to->flags[i] = 0;
    to->mask[i] = active[i] = -1;
    query.hit.geomID[i] = RTC_INVALID_GEOMETRY_ID;
  }
  rtcIntersect16(active, scene, context, &query);
  for (int i = 0; i < LANES; i++) distance[i] = to->tfar[i];
}

int main(int argc, char **argv) {
#ifdef __SSE__
  _mm_setcsr(_mm_getcsr() | 0x8040); // Embree asks for denormal numbers to be flushed to zero
#endif
  size_t vertex_count, triangle_count, ray_count;
  void *vertices = load("mesh.vertices", 12, &vertex_count), *triangles = load("mesh.triangles", 12, &triangle_count);
  Ray *rays = load("rays", sizeof(Ray), &ray_count);
  float *distances = calloc(ray_count, sizeof(float));
  char settings[100];
  snprintf(settings, sizeof settings, "threads=1,%s", argc > 2 ? argv[2] : "");
  RTCDevice device = rtcNewDevice(settings);
  double build = INFINITY, trace[] = {INFINITY, INFINITY};
  for (int runs = argc > 1 ? atoi(argv[1]) : 1; runs > 0; runs--) {
    double start = seconds();
    RTCGeometry mesh = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
    rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, vertices, 0, 12, vertex_count);
    rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, triangles, 0, 12, triangle_count);
    rtcCommitGeometry(mesh);
    RTCScene scene = rtcNewScene(device);
    rtcAttachGeometry(scene, mesh);
    rtcCommitScene(scene);
    build = fmin(build, seconds() - start);

    Method *methods[] = {one_by_one, as_packet};
    for (int m = 0; m < 2; m++) {
      struct RTCIntersectContext context;
      rtcInitIntersectContext(&context);
      if (methods[m] == as_packet) context.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
      start = seconds();
      for (size_t i = 0; i < ray_count; i += LANES) methods[m](scene, &context, rays + i, distances + i);
      trace[m] = fmin(trace[m], seconds() - start);
    }
    rtcReleaseGeometry(mesh);
    rtcReleaseScene(scene);
  }
  FILE *file = fopen("distances", "wb");
  if (!file || fwrite(distances, sizeof(float), ray_count, file) != ray_count || fclose(file)) fail("distances");
  printf("{\"build\": %g, \"singly\": %g, \"packets\": %g}\n", build, trace[0], trace[1]);
}
