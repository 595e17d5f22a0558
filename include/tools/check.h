/* Markers that tell `turnstile check` what a program means. */
#pragma once

/* With these, check judges a critical section by the textbook's three requirements. In an ordinary
 * run they are nothing.
 *
 *     cs_request();  entry protocol;  cs_enter();  critical section;  cs_exit();  exit protocol;
 */
#if defined(CHECKING) && CHECKING
void cs_request(void);
void cs_enter(void);
void cs_exit(void);
#else
#define cs_request() ((void)0)
#define cs_enter() ((void)0)
#define cs_exit() ((void)0)
#endif

/* Makes the call and gives its result. If the call blocks for ever, as an idle server's does, that
 * is no deadlock, for check or for run.
 *
 *     request = may_wait_forever(receive());
 */
#define may_wait_forever(call) \
	({ \
		int __was_allowed __attribute__((cleanup(__end_idle_wait))) = __begin_idle_wait(); \
		call; \
	})

int __begin_idle_wait(void);
void __end_idle_wait(const int *was_allowed);
