#include "pipeline/plan/option_checks.h"

#include "base/log.h"
#include "base/memory.h"

static bool has_option(const Stage *stage, const char *name) {
    for (size_t i = 0; i < stage->arguments.count; i++)
        if (strcmp(stage->arguments.items[i], name) == 0)
            return true;
    for (size_t i = 0; i < stage->side_count; i++)
        if (strcmp(stage->sides[i].option, name) == 0)
            return true;
    return false;
}

// Some tools, such as tts-meta, have no routes: the plan hands them the user's options itself.
static bool gets_option(const Routing *routing, const Stage *stage, const char *given) {
    const Route *route = find_route(routing, stage->tool, given);
    if (route)
        return has_option(stage, route->stage_name);
    return !stage_takes(routing, stage->tool, "--help", NULL) && has_option(stage, given);
}

static bool reaches_stage(const Routing *routing, const Plan *plan, const char *given) {
    for (const Step *step = plan->steps; step < plan->steps + plan->count; step++)
        for (const Stage *stage = step->stages; stage < step->stages + step->count; stage++)
            if (gets_option(routing, stage, given))
                return true;
    return false;
}

static void warn_of_unused(const Routing *routing, const char *given) {
    Names tools = {0};
    Buffer list = {0};
    for (const Route *route = routing->routes; route < routing->routes + routing->count; route++) {
        size_t known = tools.count;
        if (strcmp(route->given, given) == 0 &&
            names_add(&tools, route->tool, strlen(route->tool)) == known)
            buffer_format(&list, "%s%s", known ? " or " : "", route->tool);
    }
    warning("%s is ignored: it is for %s, and this fit has no such stage to give it to", given,
            buffer_text(&list));
    buffer_free(&list);
    names_free(&tools);
}

void check_options_reach_stages(const Request *request, const Plan *plan) {
    const Routing *routing = &request->routing;
    for (const Route *route = routing->routes; route < routing->routes + routing->count; route++) {
        if (route != find_route(routing, NULL, route->given))
            continue; // each option is checked once, at its last route
        // The check of the inputs has already said if one of them is not the matrix it is for.
        if (!reaches_stage(routing, plan, route->given) && !route->is_served &&
            !find_route(routing, "tts-import", route->given))
            warn_of_unused(routing, route->given);
    }
}
