// Stands in for segmenter_icu.c where the build has no ICU.
#include "base/dynamic.h"
#include "text/tokens/segmenter.h"

void segment_run(Segmenter *segmenter, const char *run, size_t size, Buffer *spaced) {
    (void)segmenter, (void)run, (void)size, (void)spaced;
    fail_built_without("ICU", "libicu-dev", "cutting Chinese, Japanese or Thai into words");
}

void segmenter_free(Segmenter *segmenter) {
    (void)segmenter;
}
