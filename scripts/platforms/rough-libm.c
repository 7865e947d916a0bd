/* Preloaded, this stands in for another system's mathematics library. Those of ARM Linux and Wine agree
 * with ours, where Apple's or Microsoft's may round the other way. Each inexact result is moved to one of
 * its two neighbours, as a hash of it decides. On exit the count goes to the file that MOVED_FILE names. */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <math.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static atomic_ulong moved;

/* Whole numbers, such as exp(0) and log(1), are exact in every library. */
static double direction(double result) {
    if (!isfinite(result) || result == floor(result)) {
        return result;
    }
    uint64_t bits;
    memcpy(&bits, &result, sizeof bits);
    moved++;
    return (bits * 0x9E3779B97F4A7C15u) >> 63 ? INFINITY : -INFINITY;
}

#define ROUGH(type, name, next, parameters, arguments)       \
    type name parameters {                                   \
        static type(*_Atomic usual) parameters;              \
        if (!usual) {                                        \
            usual = dlsym(RTLD_NEXT, #name);                 \
        }                                                    \
        type result = usual arguments;                       \
        return next(result, (type)direction(result));        \
    }

ROUGH(double, exp, nextafter, (double x), (x))
ROUGH(double, log, nextafter, (double x), (x))
ROUGH(double, sin, nextafter, (double x), (x))
ROUGH(double, pow, nextafter, (double x, double y), (x, y))
ROUGH(float, log2f, nextafterf, (float x), (x))
ROUGH(float, powf, nextafterf, (float x, float y), (x, y))

__attribute__((destructor)) static void report(void) {
    const char *path = getenv("MOVED_FILE");
    FILE *file = path ? fopen(path, "w") : NULL;
    if (file) {
        fprintf(file, "%lu\n", (unsigned long)moved);
        fclose(file);
    }
}
