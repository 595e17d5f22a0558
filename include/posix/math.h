/* The common functions on real numbers. None of them sets errno. */
#pragma once

#define M_E 2.71828182845904523536
#define M_PI 3.14159265358979323846
#define M_PI_2 1.57079632679489661923
#define M_SQRT2 1.41421356237309504880
#define INFINITY (1.0f / 0.0f)
#define NAN (0.0f / 0.0f)
#define HUGE_VAL (1.0 / 0.0)

double sqrt(double x);
double cbrt(double x);
double fabs(double x);
double floor(double x);
double ceil(double x);
double round(double x);
double trunc(double x);
double exp(double x);
double log(double x);
double log2(double x);
double log10(double x);
double sin(double x);
double cos(double x);
double tan(double x);
double asin(double x);
double acos(double x);
double atan(double x);
double pow(double x, double y);
double fmod(double x, double y);
double fmin(double x, double y);
double fmax(double x, double y);
double hypot(double x, double y);
double atan2(double x, double y);
long lround(double x);
int isnan(double x);
int isinf(double x);

#define sqrtf(x) ((float)sqrt(x))
#define fabsf(x) ((float)fabs(x))
#define floorf(x) ((float)floor(x))
#define ceilf(x) ((float)ceil(x))
#define roundf(x) ((float)round(x))
#define expf(x) ((float)exp(x))
#define logf(x) ((float)log(x))
#define sinf(x) ((float)sin(x))
#define cosf(x) ((float)cos(x))
#define powf(x, y) ((float)pow(x, y))
