/* Markers that let `turnstile check` judge a critical section by the textbook's three requirements.
 * In an ordinary run they are nothing.
 *
 *     cs_request();  entry protocol;  cs_enter();  critical section;  cs_exit();  exit protocol;
 */
#pragma once

#if defined(CHECKING) && CHECKING
void cs_request(void);
void cs_enter(void);
void cs_exit(void);
#else
#define cs_request() ((void)0)
#define cs_enter() ((void)0)
#define cs_exit() ((void)0)
#endif
