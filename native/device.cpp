// A USRP made of software, which libuhd loads as a module and opens as "type=virtual".
// Like a real one, it rounds rates and gains and clips frequencies without complaint.
#include <algorithm>
#include <cmath>
#include <uhd/device.hpp>
#include <uhd/exception.hpp>
#include <uhd/property_tree.hpp>
#include <uhd/types/ranges.hpp>
#include <uhd/types/sensors.hpp>
#include <uhd/usrp/dboard_eeprom.hpp>
#include <uhd/usrp/mboard_eeprom.hpp>
#include <uhd/usrp/subdev_spec.hpp>
#include <uhd/utils/log.hpp>
#include <uhd/utils/static.hpp>

#include "radio.hpp"

namespace fadeline {
namespace {

using Names = std::vector<std::string>;

const uhd::fs_path kBoard = "/mboards/0";

class Device : public uhd::device {
  public:
    explicit Device(const uhd::device_addr_t& args) : radio_(std::make_shared<Radio>(args)) {
        _type = USRP;
        _tree = uhd::property_tree::make();
        add<std::string>("/name", "Virtual USRP");
        add_board();
        const Model& model = radio_->model;
        add_side("rx", radio_->rx, model.rx_gains, model.rx_antennas);
        add_side("tx", radio_->tx, model.tx_gains, model.tx_antennas);
        if (model.usb) {
            // A B2xx tells of its link in this line of the log, and nowhere else that the C API reaches.
            UHD_LOGGER_INFO("B200") << "Operating over USB " << model.usb << ".";
        }
    }

    uhd::rx_streamer::sptr get_rx_stream(const uhd::stream_args_t& args) override {
        return make_receiver(radio_, args);
    }

    uhd::tx_streamer::sptr get_tx_stream(const uhd::stream_args_t& args) override {
        return make_transmitter(radio_, args);
    }

    bool recv_async_msg(uhd::async_metadata_t&, double) override { return false; }

  private:
    template <typename T>
    void add(const uhd::fs_path& path, const T& value) {
        _tree->create<T>(path).set(value);
    }

    void add_choice(const uhd::fs_path& path, const Names& options) {
        add(path / "options", options);
        _tree->create<std::string>(path / "value")
            .set_coercer([options](const std::string& name) {
                if (!std::count(options.begin(), options.end(), name)) throw uhd::value_error("no option " + name);
                return name;
            })
            .set(options.front());
    }

    uhd::property<double>& add_ranged(const uhd::fs_path& path, const uhd::meta_range_t& range, double first) {
        add(path / "range", range);
        return _tree->create<double>(path / "value")
            .set_coercer([range](double value) { return range.clip(value, true); })
            .set(first);
    }

    void add_lock(const uhd::fs_path& owner, const std::string& kind) {
        bool locked = radio_->args.get("unlocked", "") != kind;
        add(owner / "sensors" / (kind + "_locked"), uhd::sensor_value_t(kind, locked, "locked", "unlocked"));
    }

    void add_board() {
        Radio* radio = radio_.get();
        add<std::string>(kBoard / "name",
                         radio->model.plain() ? radio->model.product : "virtual " + radio->model.product);
        _tree->create<double>(kBoard / "tick_rate").set_publisher([radio] { return radio->tick_rate; });
        uhd::usrp::mboard_eeprom_t eeprom;
        eeprom["serial"] = radio->args.get("serial", "0");
        add(kBoard / "eeprom", eeprom);
        _tree->create<uhd::time_spec_t>(kBoard / "time/now")
            .set_publisher([radio] {
                if (radio->sender.load() == std::this_thread::get_id()) radio->log("time read by the sending thread");
                radio->control(radio->model.read_seconds / 2);
                double now = radio->now();
                radio->control(radio->model.read_seconds / 2);
                return uhd::time_spec_t(now);
            })
            .add_coerced_subscriber([radio](const uhd::time_spec_t& time) { radio->set_time(time.get_real_secs()); });
        _tree->create<uhd::time_spec_t>(kBoard / "time/pps")
            .set_publisher([radio] { return uhd::time_spec_t(radio->last_pps()); })
            .add_coerced_subscriber(
                [radio](const uhd::time_spec_t& time) { radio->set_time_next_pps(time.get_real_secs()); });
        add(kBoard / "time/cmd", uhd::time_spec_t());
        add_choice(kBoard / "clock_source", {"internal", "external"});
        add_choice(kBoard / "time_source", {"internal", "external"});
        add_lock(kBoard, "ref");
    }

    // The rate that the radio takes for a wanted one. A B2xx that was given no clock picks a multiple of the rate.
    static double coerce_rate(Radio* radio, double wanted) {
        const Model& model = radio->model;
        if (model.clock_follows_rate && wanted > 0) {
            radio->tick_rate = std::min(wanted, 61.44e6);
            while (2 * radio->tick_rate <= 30.72e6) radio->tick_rate *= 2;
        }
        double ratio = std::round(radio->tick_rate / wanted);
        return radio->tick_rate / std::clamp(ratio, model.least_decimation, model.most_decimation);
    }

    void add_side(const std::string& side, Side& state, const uhd::meta_range_t& gains, const Names& antennas) {
        Radio* radio = radio_.get();
        const Model& model = radio->model;
        double clock = model.clock_follows_rate ? 30.72e6 : radio->tick_rate, sign = side == "rx" ? -1 : 1;
        uhd::usrp::subdev_spec_t spec;
        add(kBoard / "dboards/A" / (side + "_eeprom"), uhd::usrp::dboard_eeprom_t());
        add<std::string>(kBoard / (side + "_codecs") / "A/name", "virtual converter");
        _tree->create<int>(kBoard / (side + "_codecs") / "A/gains");
        for (size_t c = 0; c < model.channels; c++) {
            spec.emplace_back("A", std::to_string(c));
            uhd::fs_path dsp = kBoard / (side + "_dsps") / c;
            add(dsp / "rate/range", uhd::meta_range_t(clock / 1024, clock));
            _tree->create<double>(dsp / "rate/value")
                .set_coercer([radio](double wanted) { return coerce_rate(radio, wanted); })
                .add_coerced_subscriber([&state](double actual) { state.rate = actual; })
                .set(state.rate);
            add_ranged(dsp / "freq", {-clock / 2, clock / 2, clock / 0x1p32}, 0)
                .add_coerced_subscriber([&state, sign](double actual) { state.shift = sign * actual; });

            uhd::fs_path front = kBoard / "dboards/A" / (side + "_frontends") / c;
            add(front / "name", side + " front end");
            add<std::string>(front / "connection", "IQ");
            add_ranged(front / "freq", model.frequencies, 1e9).add_coerced_subscriber([radio, &state](double actual) {
                state.lo = actual;
                radio->control(radio->model.tune_seconds);
            });
            add_ranged(front / "bandwidth", model.bandwidths, model.bandwidths.stop());
            // Half-way up at first, so that a test can see that the gain is turned down.
            add_ranged(front / "gains/PGA", gains, gains.stop() / 2).add_coerced_subscriber([=, &state](double actual) {
                state.gain = actual;
                radio->control(radio->model.read_seconds);
                radio->log(side + " gain " + std::to_string(actual));
            });
            add_choice(front / "antenna", antennas);
            add_lock(front, "lo");
        }
        _tree->create<uhd::usrp::subdev_spec_t>(kBoard / (side + "_subdev_spec"))
            .set_coercer([spec](const uhd::usrp::subdev_spec_t& wanted) {
                for (const auto& pair : wanted) {
                    if (!std::count(spec.begin(), spec.end(), pair)) throw uhd::value_error("no such front end");
                }
                return wanted;
            })
            .set(spec);
    }

    const std::shared_ptr<Radio> radio_;
};

// Answers only to its own type, so that it never stands in for a real radio.
uhd::device_addrs_t find(const uhd::device_addr_t& hint) {
    if (hint.get("type", "") != "virtual") return {};
    uhd::device_addr_t found = hint;
    found["serial"] = hint.get("serial", "0");
    // Arguments that the radio would refuse are left for make() to refuse.
    uhd::device_addr_t kind;
    kind["like"] = hint.get("like", "");
    found["product"] = find_model(kind).product;
    return {found};
}

uhd::device::sptr make(const uhd::device_addr_t& args) { return std::make_shared<Device>(args); }

}  // namespace

UHD_STATIC_BLOCK(register_virtual_usrp) { uhd::device::register_device(&find, &make, uhd::device::USRP); }

}  // namespace fadeline
