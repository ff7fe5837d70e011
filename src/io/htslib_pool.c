/* The pool of htslib 1.16 can wait forever once it is refused memory or a thread. */
#include "io/htslib_pool.h"

#include <pthread.h>
#include <sys/resource.h>

#include "base/limits.h"

static bool memory_is_capped(void)
{
    struct rlimit space, data;
    return getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur != RLIM_INFINITY ||
           getrlimit(RLIMIT_DATA, &data) != 0 || data.rlim_cur != RLIM_INFINITY;
}

static void *pass_gate(void *gate)
{
    pthread_mutex_lock(gate);
    pthread_mutex_unlock(gate);
    return NULL;
}

/* What a cap on a user's or a container's processes leaves can be told only by trying. The pool
 * needs one more than `threads`. Twice that is tried, since a thread that was joined may go on
 * counting for a moment. */
static bool threads_are_spare(unsigned threads)
{
    pthread_t trials[2 * (MAX_THREADS + 1)];
    pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
    unsigned wanted = 2 * (threads + 1), started = 0;
    pthread_mutex_lock(&gate);
    while (started < wanted && pthread_create(&trials[started], NULL, pass_gate, &gate) == 0)
        started++;
    pthread_mutex_unlock(&gate);
    for (unsigned i = 0; i < started; i++)
        pthread_join(trials[i], NULL);
    pthread_mutex_destroy(&gate);
    return started == wanted;
}

bool htslib_pool_attach(BGZF *file, unsigned threads)
{
    return threads == 1 || memory_is_capped() || !threads_are_spare(threads) ||
           bgzf_mt(file, (int)threads, 256) == 0;
}
