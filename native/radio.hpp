// What the virtual USRP's property tree and streamers share: its clock, its cable, its faults and its log.
#pragma once

#include <complex>
#include <cstdint>
#include <cstdio>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <uhd/stream.hpp>
#include <uhd/types/device_addr.hpp>
#include <vector>

namespace uhd::rfnoc {
struct action_info;
}

namespace fadeline {

constexpr size_t kChannels = 4;

// One sample as the converters hold it.
using Sample = std::complex<int16_t>;

// Carries each transmit channel to the receive channel of the same number, indexed by sample.
class Cable {
  public:
    // Makes room for a channel, so that its first packet takes no longer than the rest.
    void connect(size_t channel);
    void put(size_t channel, int64_t tick, const Sample* samples, size_t count);
    void get(size_t channel, int64_t tick, Sample* samples, size_t count);

  private:
    static constexpr int64_t kSize = 1 << 23;
    std::mutex mutex_;
    std::vector<Sample> ring_[kChannels];
    int64_t end_[kChannels] = {};
};

// A fault that falls due once, so many seconds into a stream: "TIME" or "TIME/LENGTH".
class Fault {
  public:
    Fault(const uhd::device_addr_t& args, const std::string& key);
    bool due(double seconds) const { return armed_ && seconds >= at_; }
    bool take(double seconds);
    double length() const { return length_; }

  private:
    bool armed_;
    double at_ = 0;
    double length_ = 0.05;
};

class Radio {
  public:
    explicit Radio(const uhd::device_addr_t& args);
    ~Radio();

    // The device's time, in seconds. On a virtual clock it moves only when someone waits.
    double now();
    void wait_until(double seconds);
    void set_time(double seconds);
    void set_time_next_pps(double seconds);
    double last_pps();

    // Where on the cable, which devices with different times may share, a moment of device time lies.
    int64_t cable_tick(const uhd::time_spec_t& time, double rate);

    // How long a FIFO is, in seconds: the argument of this name gives it in samples.
    double fifo(const std::string& key, double rate) const { return args.cast<double>(key, 0.1 * rate) / rate; }

    void log(const std::string& line);

    const uhd::device_addr_t args;
    const std::shared_ptr<Cable> cable;
    double tick_rate;
    double rx_rate;
    double tx_rate;
    double rx_gain = 0;
    double tx_gain = 0;

  private:
    double world();
    double settle();

    std::recursive_mutex mutex_;
    const bool virtual_clock_;
    double virtual_now_ = 0;
    double offset_;
    double next_offset_ = 0;
    double next_offset_at_ = -1;
    FILE* log_ = nullptr;
};

uhd::rx_streamer::sptr make_receiver(std::shared_ptr<Radio> radio, const uhd::stream_args_t& args);
uhd::tx_streamer::sptr make_transmitter(std::shared_ptr<Radio> radio, const uhd::stream_args_t& args);

// Checks a stream's formats and channels, and returns the channels.
std::vector<size_t> stream_channels(const uhd::stream_args_t& args);

}  // namespace fadeline
