// An error inside GSL must end the program as one of ours, which the suite checks.
#include "check.h"
#include "numeric/random.h"

int main(void) {
    Sampler sampler = sampler_new((double[]){2, -1}, 2, 1);
    sampler_free(&sampler);
    return 0;
}
