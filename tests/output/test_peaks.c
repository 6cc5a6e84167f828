#include "output/peaks.h"

#include <criterion/criterion.h>

static void record(sb_peaks *peaks, double progress, double force, bool on_path,
                   sb_outcome outcome) {
    const sb_boundary_reading top = {.displacement = {0, -progress}, .force = {0, force}};
    sb_peaks_record(peaks, &(sb_reading){.outcome = outcome,
                                         .progress = progress,
                                         .on_path = on_path,
                                         .boundary_count = 1,
                                         .boundaries = &top});
}

Test(peaks, keep_their_sign_and_ignore_trials_and_the_mechanism) {
    sb_pool pool = {0};
    sb_peaks peaks;
    cr_assert(sb_peaks_create(&peaks, 1, &pool));
    record(&peaks, 0.1, 5, true, SB_RUNNING);
    record(&peaks, 0.2, -8, true, SB_RUNNING);
    record(&peaks, 0.3, -6, true, SB_RUNNING);
    record(&peaks, 0.4, -50, false, SB_RUNNING);
    record(&peaks, 0.5, -70, true, SB_COLLAPSED);
    cr_assert_eq(peaks.at[0].peak_force[1], -8);
    cr_assert_eq(peaks.at[0].displacement_at_peak[1], -0.2);
    cr_assert_eq(peaks.at[0].final_force[1], -6);
    cr_assert_eq(peaks.progress, 0.3);
    sb_pool_free(&pool);
}

Test(peaks, the_driving_axis_is_that_of_the_most_work_or_else_of_the_largest_force) {
    const double force[3] = {2, -50, 0};
    cr_assert_eq(sb_driving_axis(force, (double[3]){0.1, 1e-3, 0}), 0);
    cr_assert_eq(sb_driving_axis(force, (double[3]){0, 0, 0}), 1);
}
