/* tcc locks its state against other threads, and there are none here. */
#pragma once

typedef int sem_t;
#define sem_init(semaphore, is_shared, count) ((void)0)
#define sem_wait(semaphore) 0
#define sem_post(semaphore) ((void)0)
