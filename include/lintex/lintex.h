// lintex for C99, and for any language or compiler that can call C. Later versions only add to it, so a
// program that was built against one runs with all that follow. docs/integrations.md has an example.
//
// All text is UTF-8. lintex copies what it is given, and what it returns belongs to the job. A job is for one
// thread at a time, but several jobs may run at once.
#ifndef LINTEX_LINTEX_H_
#define LINTEX_LINTEX_H_

#include <stddef.h>

#if defined(_WIN32) && defined(LINTEX_BUILDING)
#define LINTEX_C_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define LINTEX_C_API __attribute__((visibility("default")))
#else
#define LINTEX_C_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

// The first three are the program's exit codes. After any but LINTEX_OK, lintex_job_error gives the cause.
typedef int lintex_status;
enum {
  LINTEX_OK = 0,
  // A file failed, and the others were still done; or the work could not go on.
  LINTEX_FAILED = 1,
  // An argument, an option or a rules file cannot be understood. Nothing was written.
  LINTEX_USAGE_ERROR = 2,
  LINTEX_CANCELLED = 3
};

// The type of one channel of a texel, in the machine's byte order. The largest integer means 1.
typedef int lintex_sample;
enum { LINTEX_U8 = 0, LINTEX_U16 = 1, LINTEX_F16 = 2, LINTEX_F32 = 3 };

// Inputs and options, and what came of the last run.
typedef struct lintex_job lintex_job;

// Called as each file ends, from any thread but never from two at once. `file` is its entry of the JSON
// report, and lasts until this returns. Of the job's functions it may call only lintex_job_cancel.
typedef void (*lintex_progress)(void* context, const char* file, size_t done, size_t total);

// Of the library that is loaded, such as "1.2.0".
LINTEX_C_API const char* lintex_version(void);

// Null if there is no memory. Every function takes a null job, and refuses or does nothing.
LINTEX_C_API lintex_job* lintex_job_new(void);
LINTEX_C_API void lintex_job_free(lintex_job* job);

// Does what the flag does, whose name comes without its dashes: ("preset", "web"), ("output", "cooked"). A
// switch takes "true" or "false", and null is "true". What is refused leaves the job as it was.
LINTEX_C_API lintex_status lintex_job_set(lintex_job* job, const char* name, const char* value);

// An image, a folder or a model, for lintex_convert, lintex_inspect and lintex_check.
LINTEX_C_API lintex_status lintex_job_add_input(lintex_job* job, const char* path);

// The bytes of an image file, for lintex_cook. The name counts toward the role, as a file's does. Further
// images are faces or layers, or the files that options such as "roughness-from" name.
LINTEX_C_API lintex_status lintex_job_add_image(lintex_job* job, const char* name, const void* bytes,
                                                size_t size);

// Likewise for raw pixels. 1 to 4 channels are gray, gray and alpha, RGB and RGBA. Rows run from the top and
// start `stride` bytes apart; 0 is for rows without a gap. They count as a file without tags: integer color
// is sRGB, floats are linear, and alpha is not premultiplied, unless an option says otherwise.
LINTEX_C_API lintex_status lintex_job_add_pixels(lintex_job* job, const char* name, const void* pixels,
                                                 size_t width, size_t height, size_t stride, int channels,
                                                 lintex_sample sample);

// A null `progress` turns it off.
LINTEX_C_API void lintex_job_set_progress(lintex_job* job, lintex_progress progress, void* context);

// May be called from any thread, or from a signal handler. The files that are begun are finished, and the
// others fail. The job stays cancelled.
LINTEX_C_API void lintex_job_cancel(lintex_job* job);

// These do what the commands of the same names do, and return when that is done. A job may be run again.
LINTEX_C_API lintex_status lintex_convert(lintex_job* job);
LINTEX_C_API lintex_status lintex_inspect(lintex_job* job);
LINTEX_C_API lintex_status lintex_check(lintex_job* job);

// Makes one texture of the job's images, in memory. It looks at no folder, rules file or material.
LINTEX_C_API lintex_status lintex_cook(lintex_job* job);

// The JSON report of the last run, or null if that did not get so far. It lasts until the next run.
LINTEX_C_API const char* lintex_job_report(const lintex_job* job);

// The file that the last run cooked, or else null and a size of 0. It lasts until the next run.
LINTEX_C_API const void* lintex_job_output(const lintex_job* job, size_t* size);

// Why the last call that returned a status did not succeed, or "". It lasts until the next such call.
LINTEX_C_API const char* lintex_job_error(const lintex_job* job);

#ifdef __cplusplus
}
#endif

#endif  // LINTEX_LINTEX_H_
