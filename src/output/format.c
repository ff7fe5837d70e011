#include "output/format.h"

static const struct format *const formats[] = {&bed_format, &tsv_format, &gff3_format,
                                               &count_format, &bedgraph_format};

const struct format *format_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (text_is_any_case(text_of(name), formats[i]->name))
            return formats[i];
    return NULL;
}

static struct text extension_of(struct text path)
{
    return text_from(path, text_find_last(path, '.'));
}

bool path_is_compressed(const char *path)
{
    struct text extension = extension_of(text_of(path));
    return text_is_any_case(extension, ".gz") || text_is_any_case(extension, ".bgz");
}

const struct format *format_of_path(const char *path)
{
    struct text name = text_of(path);
    if (path_is_compressed(path))
        name.length -= extension_of(name).length;
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        for (size_t j = 0; j < COUNT_OF(formats[i]->extensions) && formats[i]->extensions[j]; j++)
            if (text_is_any_case(extension_of(name), formats[i]->extensions[j]))
                return formats[i];
    return &bed_format;
}
