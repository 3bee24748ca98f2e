package dev.fadeline.radio.uhd;

import dev.fadeline.base.IoFailureException;
import dev.fadeline.base.Json;
import dev.fadeline.radio.host.HostSurvey;
import java.util.Collection;
import java.util.Map;

/** All that UHD and the host will say of an open radio. */
final class UhdDiagnostics {
    private UhdDiagnostics() {}

    static Map<String, Object> of(Collection<Usrp> devices, Map<String, FrontEnd> sides) {
        Map<String, Object> all = Json.object("library", UhdLibrary.file());
        try {
            all.put("devices", devices.stream().map(UhdDiagnostics::describe).toList());
            sides.forEach((side, frontEnd) -> all.put(side + "_channels", frontEnd.readBack()));
        } catch (IoFailureException e) {
            all.put("unreadable", String.valueOf(e.getMessage())); // A radio that has failed still has its log.
        }
        all.put("log", devices.iterator().next().log());
        HostSurvey host = HostSurvey.ofThisHost();
        all.put("host", host.facts());
        // Its images cannot be missing, as it is open.
        all.put("obstacles", host.obstacles(false, devices.stream().anyMatch(device -> device.usb() == 0)));
        return all;
    }

    private static Map<String, Object> describe(Usrp device) {
        return Json.object(
                "args", device.args,
                "description", UhdLibrary.oneLine(device.handle.text("get_pp_string")),
                "serial", device.serial(),
                "sensors", device.sensors("mboard", 0));
    }
}
