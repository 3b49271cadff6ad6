#include "evaluate/effects.h"

#include "stream/table_writer.h"

enum { DIGITS = 7 };

void effects_write(const Effects *effects, Output *output) {
    table_put_header(output,
                     effects->has_tests ? "topic\tlevel\tdocuments\testimate\tlow\thigh\tp\tq"
                                        : "topic\tlevel\tdocuments\testimate\tlow\thigh",
                     "", 0);
    const Effect *effect = effects->effects;
    for (size_t k = 0; k < effects->K; k++)
        for (size_t l = 0; l < effects->levels.count; l++, effect++) {
            const char *level = names_text(&effects->levels, l);
            const double figures[] = {effect->estimate, effect->low, effect->high, effect->p,
                                      effect->q};
            buffer_format(output_buffer(output), "topic%zu\t", k + 1);
            if (effects->positions) // A negative number is no formula.
                buffer_format(output_buffer(output), "%s\t", level);
            else
                table_put_visible(output, level);
            table_put_count(output, effects->documents[l]);
            table_put_reals(output, figures, effects->has_tests ? 5 : 3, DIGITS);
            table_end_row(output);
        }
}
