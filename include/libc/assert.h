/* A failed assertion is reported with a backtrace, and ends the process that made it. */

void __assertion_failed(const char *expression) __attribute__((__noreturn__));

#undef assert
#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
#define assert(condition) ((condition) ? (void)0 : __assertion_failed(#condition))
#endif

#define static_assert _Static_assert
