/* Weight matrices from a file, whose format is told by its content. */
#ifndef MOTIF_MATRIX_FILE_H
#define MOTIF_MATRIX_FILE_H

#include "motif/motif_set.h"

/* The ID or name of matrices to keep. */
struct matrix_choice {
    const char *id;
    bool found;
};

/* With no choices, every matrix is kept. */
MUST_USE bool motif_set_add_matrix_file(struct motif_set *set, const char *path,
                                        struct matrix_choice *choices, size_t choice_count,
                                        struct error *error);

#endif
