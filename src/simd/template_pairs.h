/* The kernels of the matrix filter. Part of template.h. */

static TARGET void pair_bases(uint8_t *pairs, const char *bases, size_t count)
{
    vec_table table = vec_load_table(low_bits_codes);
    for (size_t i = 0; i < count; i += VEC_SIZE) {
        vec next = lookup_letters(table, bases + i + 1);
        vec_store(pairs + i, vec_or(lookup_letters(table, bases + i), vec_shift_left(next, 2)));
    }
}

enum {
    PAIR_BATCH = 8 /* vectors in flight */
};

/* Adds up the penalties of a batch of windows. False if all are rejected. */
PRIMITIVE bool add_penalties(const struct penalty_filter *filter, const uint8_t *pairs, vec *sums)
{
    const struct penalty_step *step = filter->steps, *end = step + filter->step_count;
    UNROLLED
    for (size_t v = 0; v < PAIR_BATCH; v++)
        sums[v] = vec_splat(0);
    /* Steps are taken two at a time, which halves the loop's own work. */
    if (filter->step_count % 2 == 1) {
        UNROLLED
        for (size_t v = 0; v < PAIR_BATCH; v++)
            sums[v] = vec_lookup(vec_load_table(step->penalties),
                                 vec_load(pairs + step->offset + v * VEC_SIZE));
        step++;
    }
    for (; step < end; step += 2) {
        vec_table first = vec_load_table(step[0].penalties);
        vec_table second = vec_load_table(step[1].penalties);
        const uint8_t *first_pairs = pairs + step[0].offset, *second_pairs = pairs + step[1].offset;
        UNROLLED
        for (size_t v = 0; v < PAIR_BATCH; v++) {
            vec both = vec_add_saturated(vec_lookup(first, vec_load(first_pairs + v * VEC_SIZE)),
                                         vec_lookup(second, vec_load(second_pairs + v * VEC_SIZE)));
            sums[v] = vec_add_saturated(sums[v], both);
        }
    }
    vec all = sums[0];
    UNROLLED
    for (size_t v = 1; v < PAIR_BATCH; v++)
        all = vec_and(all, sums[v]);
    return vec_not_full(all) != 0;
}

static TARGET size_t filter_pairs(const struct penalty_filter *shared, const uint8_t *pairs,
                                  size_t count, uint32_t *positions)
{
    const struct penalty_filter filter = *shared; /* a copy that no store can alias */
    size_t found = 0;
    for (size_t i = 0; i < count; i += (size_t)PAIR_BATCH * VEC_SIZE) {
        vec sums[PAIR_BATCH];
        if (!add_penalties(&filter, pairs + i, sums))
            continue;
        /* Which vector holds the survivor cannot be predicted, so it is found by a mask. */
        uint64_t lanes[PAIR_BATCH], vectors = 0;
        UNROLLED
        for (size_t v = 0; v < PAIR_BATCH; v++) {
            lanes[v] = vec_not_full(sums[v]);
            vectors |= (uint64_t)(lanes[v] != 0) << v;
        }
        for (; vectors; vectors &= vectors - 1) {
            size_t v = lowest_bit(vectors);
            found = append_positions(positions, found, i + v * VEC_SIZE, lanes[v], 2);
        }
    }
    return drop_overshoot(positions, found, count);
}
