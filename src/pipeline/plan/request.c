#include "pipeline/plan/request.h"

#include "base/error.h"
#include "base/number.h"
#include "base/path.h"
#include "format/cloud.h"
#include "format/run_folder.h"
#include "model/topics.h"
#include "pipeline/plan/arguments.h"

// ---- Routing options to the stages, by the stages' own tables ----

enum { HELP_WIDTH = 79 };

// These are never passed on as given: they are tts-fit's own, or the plan sets them.
static const char RESERVED[] =
    "-k|--k-from|--memory|--format|--detect|--counts|--topics|--after|--scree|--documents|"
    "-o|--output|--plain|--threads|-q|--quiet|-v|--verbose|-h|--help|--version";

// Two stages may mean different things by one name. If the value does not tell which is meant, one
// of the options gets another name in tts-fit.
static const struct {
    const char *tool, *stage_name;
    const char *user_name;
} CLASHES[] = {
    {"tts-top", "--lambda", "--top-lambda"},
};

static bool is_option(const ListedOption *known, const char *tool, const char *stage_name) {
    return strcmp(known->tool, tool) == 0 && strcmp(known->spelled, stage_name) == 0;
}

// How the user spells a stage's option, or "" for a reserved one.
static const char *user_name(const ListedOption *known) {
    for (size_t i = 0; i < COUNT_OF(CLASHES); i++)
        if (is_option(known, CLASHES[i].tool, CLASHES[i].stage_name))
            return CLASHES[i].user_name;
    return choice_position(RESERVED, known->spelled) < 0 ? known->spelled : "";
}

// The parser only has to know whether a value follows. Values are checked as they are routed.
static Option passing_option(const ListedOption *known, TextList *passed) {
    static const char *unchecked;
    const char *name = user_name(known);
    return (Option){name[1] == '-' ? name + 2 : NULL,
                    (char)(name[1] == '-' ? 0 : name[1]),
                    known->option.argument,
                    name,
                    .flag = known->option.flag,
                    .text = known->option.flag ? NULL : &unchecked,
                    .passed = passed};
}

void routing_open(Routing *routing, const char *const *listing) {
    size_t count = 0, offered = 0;
    while (listing[count])
        count++;
    *routing = (Routing){allocate(count, sizeof *routing->known), count,
                         .table = allocate(count + 2, sizeof *routing->table)};
    for (size_t i = 0; i < count; i++) {
        routing->known[i] = read_listed_option(lasting_text("%s", listing[i]));
        if (*user_name(&routing->known[i]))
            routing->table[offered++] = passing_option(&routing->known[i], &routing->passed);
    }
    ListedOption scope = {.spelled = SCOPE_OPTION, .tool = "", .option.argument = "STAGE,..."};
    routing->table[offered] = passing_option(&scope, &routing->passed);
}

static void routing_free(Routing *routing) {
    free(routing->known);
    free(routing->table);
    free(routing->passed.items);
    free(routing->routes);
}

const char *routing_help(const Routing *routing) {
    Buffer help = {0};
    buffer_add_text(&help, "Every option of a stage is passed on to it; see tts-STAGE --help.\n"
                           "Those after " SCOPE_OPTION " STAGE,... go to the stages named alone:");
    const char *tool = "";
    size_t line_start = 0;
    for (size_t i = 0; i < routing->known_count; i++) {
        const char *name = user_name(&routing->known[i]);
        if (!*name)
            continue;
        if (strcmp(tool, routing->known[i].tool) != 0 ||
            help.size - line_start + strlen(name) > HELP_WIDTH) {
            tool = routing->known[i].tool;
            line_start = help.size;
            buffer_format(&help, "\n  %-10s", tool + strlen("tts-"));
        }
        buffer_format(&help, " %s", name);
    }
    const char *text = lasting_text("%s\n", buffer_text(&help));
    buffer_free(&help);
    return text;
}

// How well a stage's option suits what the user gave, from worst to best.
typedef enum { OTHER_NAME, NOT_A_CHOICE, ANY_VALUE, A_CHOICE } Match;

static bool is_in_scope(const char *tool, const char *scope) {
    return strcmp(scope, EVERY_STAGE) == 0 || is_in_list(scope, tool + strlen("tts-"));
}

// Among few stages an option may also have its stage's own name.
static bool has_name(const ListedOption *known, const char *given, const char *scope) {
    return *user_name(known) && is_in_scope(known->tool, scope) &&
           (strcmp(user_name(known), given) == 0 ||
            (strcmp(scope, EVERY_STAGE) != 0 && strcmp(known->spelled, given) == 0));
}

static Match match(const ListedOption *known, const char *given, const char *value,
                   const char *scope) {
    if (!has_name(known, given, scope) || !value != !!known->option.flag)
        return OTHER_NAME;
    if (!value || !known->option.choice)
        return ANY_VALUE;
    return choice_position(known->option.argument, value) < 0 ? NOT_A_CHOICE : A_CHOICE;
}

// The help calls such a value FILE or COUNTS, perhaps among words that stand for themselves.
static bool names_file(const Option *option, const char *value) {
    if (strcmp(option->argument, VERTICES_ARGUMENT) == 0)
        return !vertices_are_spelled_out(value);
    return option->text && choice_position(option->argument, value) < 0 &&
           (strstr(option->argument, "FILE") || strstr(option->argument, "COUNTS"));
}

// Most options that name a file read it. These write it.
static bool is_output(const char *given) {
    return strcmp(given, "--trace") == 0 || has_suffix(given, "-out");
}

static void route_option(Routing *routing, const char *given, const char *value,
                         const char *scope) {
    Match best = NOT_A_CHOICE;
    const char *choices = NULL;
    for (size_t i = 0; i < routing->known_count; i++) {
        Match found = match(&routing->known[i], given, value, scope);
        const char *own = routing->known[i].option.argument;
        if (found == NOT_A_CHOICE)
            choices = choices ? lasting_text("%s|%s", choices, own) : own;
        best = found > best ? found : best;
    }
    if (best == NOT_A_CHOICE && !choices)
        fail_usage("%s is no option of the stage%s %s", given, strchr(scope, ',') ? "s" : "",
                   scope);
    if (best == NOT_A_CHOICE)
        fail_usage("%s wants one of %s, not '%s'", given, choices, value);
    for (size_t i = 0; i < routing->known_count; i++) {
        const ListedOption *known = &routing->known[i];
        if (match(known, given, value, scope) != best)
            continue;
        if (value)
            option_assign(&known->option, given, value);
        routing->routes = reallocate(routing->routes, routing->count + 1, sizeof(Route));
        routing->routes[routing->count++] = (Route){known->tool,
                                                    given,
                                                    known->spelled,
                                                    value,
                                                    value && names_file(&known->option, value),
                                                    .is_output = is_output(given),
                                                    .scope = scope};
    }
}

// Fills `routes` once the command line is parsed, and stops with a usage error at a bad value.
// An option goes to every stage that has one of its name, unless its value is among the choices
// of some of them: then it goes to those alone.
static void route_options(Routing *routing) {
    const char *scope = EVERY_STAGE, **passed = routing->passed.items;
    for (size_t i = 0; i < routing->passed.count; i += 2)
        if (strcmp(passed[i], SCOPE_OPTION) == 0)
            scope = passed[i + 1];
        else
            route_option(routing, passed[i], passed[i + 1], scope);
}

bool stage_takes(const Routing *routing, const char *tool, const char *stage_name,
                 const char *value) {
    for (size_t i = 0; i < routing->known_count; i++)
        if (is_option(&routing->known[i], tool, stage_name)) {
            if (value)
                option_assign(&routing->known[i].option, stage_name, value);
            return true;
        }
    return false;
}

static bool is_route(const Route *route, const char *tool, const char *given) {
    return (!tool || strcmp(route->tool, tool) == 0) && strcmp(route->given, given) == 0;
}

Route *find_route(const Routing *routing, const char *tool, const char *given) {
    for (size_t i = routing->count; i-- > 0;)
        if (is_route(&routing->routes[i], tool, given))
            return &routing->routes[i];
    return NULL;
}

void withhold(Routing *routing, const char *tool, const char *given) {
    for (size_t i = 0; i < routing->count; i++)
        routing->routes[i].is_withheld |= is_route(&routing->routes[i], tool, given);
}

// ---- The request ----

bool reads_user_input(const char *tool) {
    return choice_position("tts-count|tts-vocab|tts-import|tts-cat", tool) >= 0;
}

// The first option given that goes to `tool`, and to no stage outside `tools`; or NULL. `tools` is
// spelled "a|b".
static const char *option_only_for(const Routing *routing, const char *tool, const char *tools) {
    for (size_t i = 0; i < routing->count; i++) {
        bool is_own = strcmp(routing->routes[i].tool, tool) == 0;
        for (size_t j = 0; j < routing->count; j++)
            is_own &= strcmp(routing->routes[j].given, routing->routes[i].given) != 0 ||
                      choice_position(tools, routing->routes[j].tool) >= 0;
        if (is_own)
            return routing->routes[i].given;
    }
    return NULL;
}

const char *vocabulary_limit(const Request *request) {
    return option_only_for(&request->routing, "tts-vocab", "tts-vocab|tts-filter");
}

bool wants_filter(const Request *request) {
    for (size_t i = 0; i < request->routing.count; i++) {
        const Route *route = &request->routing.routes[i];
        if (strcmp(route->tool, "tts-filter") == 0 && !route->is_withheld &&
            choice_position("--meta|--allow-empty", route->given) < 0)
            return true;
    }
    return false;
}

const char *option_value(const Request *request, const char *given) {
    const Route *route = find_route(&request->routing, NULL, given);
    return route ? route->value : NULL;
}

bool drops_documents(const Request *request) {
    return option_value(request, "--where") || option_value(request, "--min-length") ||
           option_value(request, "--max-length") || find_route(&request->routing, NULL, "--dedupe");
}

const char *sweep_folder(const Request *request, size_t position) {
    return lasting_text("k%s", request->sweep.items[position]);
}

const char *fit_folder(const Request *request, const char *top, size_t position) {
    return position < request->sweep.count ? path_in(top, sweep_folder(request, position)) : top;
}

static void read_sweep(Request *request) {
    bool is_listed[MOST_TOPICS + 1] = {0};
    for (char *rest = lasting_text("%s", request->k), *item; (item = strsep(&rest, ","));) {
        uint64_t K;
        item += strspn(item, " ");
        if (!parse_count(item, strlen(item), &K) || K < 1 || K > MOST_TOPICS)
            fail_usage("a list for -k wants whole numbers from 1 to %d, not '%s'", MOST_TOPICS,
                       item);
        if (is_listed[K])
            fail_usage("-k has %s twice", item);
        is_listed[K] = true;
    }
    for (size_t K = 1; K <= MOST_TOPICS; K++)
        if (is_listed[K])
            text_list_add(&request->sweep, lasting_text("%zu", K));
}

static void check_sweep(const Request *request) {
    if (!request->folder)
        fail_usage("several K need a run folder for -o");
    for (size_t i = 0; i < request->routing.count; i++) {
        const Route *route = &request->routing.routes[i];
        if ((route->is_output && !reads_user_input(route->tool)) ||
            strcmp(route->given, "--vertices") == 0)
            fail_usage("%s is for one fit, and -k names several", route->given);
    }
}

// In a run folder with no scree, its options reach no stage, and are warned of as such.
static void withhold_scree_options(Request *request) {
    Routing *routing = &request->routing;
    if (!request->folder || wants_report(request) || option_value(request, "--scree-out"))
        return;
    for (const Route *route = routing->routes; route < routing->routes + routing->count; route++)
        if (strcmp(route->tool, "tts-scree") == 0 &&
            (choice_position("--eigenvalue-constant|--singular-constant", route->given) >= 0 ||
             (strcmp(route->given, "--max-k") == 0 && strcmp(request->k, "auto") != 0)))
            withhold(routing, "tts-spectral", route->given);
}

void request_check(Request *request) {
    Routing *routing = &request->routing;
    if (!request->k)
        fail_usage("-k is needed: the number of topics, or auto");
    if (!request->folder || !*request->folder)
        fail_usage("-o is needed: the run folder, or - for the topics alone");
    if (strcmp(request->folder, "-") == 0)
        request->folder = NULL;
    if (strchr(request->k, ','))
        read_sweep(request);
    else
        stage_takes(routing, "tts-spectral", "-k", request->k);
    if (request->for_make && !request->folder)
        fail_usage("--makefile needs a folder for -o");
    if (request->for_make && !request->sweep.count)
        text_list_add(&request->sweep, request->k);
    if (request->memory)
        stage_takes(routing, "tts-spectral", "--memory", request->memory);

    route_options(routing);
    if (request->sweep.count > 1)
        check_sweep(request);
    // Given --meta alone, the filter would drop the documents that have no row in it.
    if (!option_value(request, "--where"))
        withhold(routing, "tts-filter", "--meta");
    withhold_scree_options(request);
    if (option_value(request, "--meta-out") && request->inputs.count > 1)
        fail_usage("--meta-out is for one input; the run folder's " RUN_METADATA
                   " has that of them all");

    const char *refinement = option_only_for(routing, "tts-refine", "tts-refine");
    if (request->paper && refinement)
        fail_usage("%s is for refinement, which --paper leaves out", refinement);
    if (request->refits && request->paper)
        fail_usage("--refits ends in refinement, which --paper leaves out");
    if (request->refits && option_value(request, "--vertices"))
        fail_usage("--vertices gives one start, and with --refits each fit finds its own");
    if (request->stages && !is_folder(request->stages))
        fail("--stages wants a folder of programs, and %s is none", request->stages);
    if (request->ranks && !request->threads)
        request->threads = 1;
}

void request_free(Request *request) {
    free(request->sweep.items);
    routing_free(&request->routing);
}
