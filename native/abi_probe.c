// Prints the layouts and constants of the installed UHD headers, for a test to compare with the binding's.
#include <stddef.h>
#include <stdio.h>
#include <uhd.h>

#define SIZE(type) printf("%s %zu\n", #type, sizeof(type))
#define FIELD(type, name) printf("%s.%s %zu %zu\n", #type, #name, offsetof(type, name), sizeof(((type*)0)->name))
#define VALUE(name) printf("%s %d\n", #name, name)

int main(void) {
    SIZE(bool);
    SIZE(size_t);
    SIZE(uhd_error);
    SIZE(uhd_rx_metadata_error_code_t);
    SIZE(uhd_async_metadata_event_code_t);

    SIZE(uhd_stream_args_t);
    FIELD(uhd_stream_args_t, cpu_format);
    FIELD(uhd_stream_args_t, otw_format);
    FIELD(uhd_stream_args_t, args);
    FIELD(uhd_stream_args_t, channel_list);
    FIELD(uhd_stream_args_t, n_channels);

    SIZE(uhd_stream_cmd_t);
    FIELD(uhd_stream_cmd_t, stream_mode);
    FIELD(uhd_stream_cmd_t, num_samps);
    FIELD(uhd_stream_cmd_t, stream_now);
    FIELD(uhd_stream_cmd_t, time_spec_full_secs);
    FIELD(uhd_stream_cmd_t, time_spec_frac_secs);

    SIZE(uhd_tune_request_t);
    FIELD(uhd_tune_request_t, target_freq);
    FIELD(uhd_tune_request_t, rf_freq_policy);
    FIELD(uhd_tune_request_t, rf_freq);
    FIELD(uhd_tune_request_t, dsp_freq_policy);
    FIELD(uhd_tune_request_t, dsp_freq);
    FIELD(uhd_tune_request_t, args);

    SIZE(uhd_tune_result_t);
    FIELD(uhd_tune_result_t, clipped_rf_freq);
    FIELD(uhd_tune_result_t, target_rf_freq);
    FIELD(uhd_tune_result_t, actual_rf_freq);
    FIELD(uhd_tune_result_t, target_dsp_freq);
    FIELD(uhd_tune_result_t, actual_dsp_freq);

    VALUE(UHD_TUNE_REQUEST_POLICY_AUTO);
    VALUE(UHD_TUNE_REQUEST_POLICY_MANUAL);
    VALUE(UHD_STREAM_MODE_START_CONTINUOUS);
    VALUE(UHD_STREAM_MODE_STOP_CONTINUOUS);
    return 0;
}
