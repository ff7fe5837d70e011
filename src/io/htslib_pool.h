/* htslib's thread pool, which packs BGZF output and unpacks BAM. */
#ifndef IO_HTSLIB_POOL_H
#define IO_HTSLIB_POOL_H

#include <stdbool.h>

#include <htslib/bgzf.h>

#include "base/attributes.h"

/* Gives the file a pool, unless the process is capped so that one might hang. False when memory
 * runs out. */
MUST_USE bool htslib_pool_attach(BGZF *file, unsigned threads);

#endif
