#include "estimate/consensus/naming.h"

#include "base/log.h"
#include "estimate/consensus/likeness.h"

// Halfway between the same topic and an unrelated one.
static const double DOUBTFUL_LIKENESS = 0.5;

Renaming renaming_by_likeness(const Topics *topics, const Topics *named) {
    Matches matches = match_by_likeness(topics, named);
    Renaming renaming = {matches.K, .names = names_copy(&named->names)};
    for (size_t k = 0; k < matches.K; k++) {
        const char *name = names_text(&named->names, renaming.places[k] = matches.partners[k]);
        if (matches.scores[k] < DOUBTFUL_LIKENESS && !is_topic_label(name, &(uint64_t){0}))
            warning("'%.60s' has a likeness of only %.2f to the topic that had that name; check "
                    "that the name still suits it",
                    name, matches.scores[k]);
    }
    matches_free(&matches);
    return renaming;
}

void name_by_likeness(Topics *topics, const Topics *named) {
    Renaming renaming = renaming_by_likeness(topics, named);
    rename_topics(topics, &renaming);
    names_free(&renaming.names);
}

Topics copy_if_named(const Topics *topics) {
    if (has_default_names(&topics->names))
        return (Topics){0};
    return (Topics){names_copy(&topics->words), names_copy(&topics->names),
                    .probabilities = matrix_copy(&topics->probabilities)};
}
