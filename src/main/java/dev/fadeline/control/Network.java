package dev.fadeline.control;

import dev.fadeline.base.BadInputException;
import dev.fadeline.base.Text;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An address, or all that share its first {@code bits}. */
record Network(InetAddress address, int bits) {
    /** An address written in digits, which takes no name lookup. */
    static final String LITERAL = "[0-9]{1,3}(?:\\.[0-9]{1,3}){3}|\\[?[0-9a-fA-F]*:[0-9a-fA-F:.]+\\]?";

    static Network parse(String text) {
        Matcher match = Pattern.compile("(" + LITERAL + ")(?:/([0-9]{1,3}))?").matcher(text.strip());
        BadInputException refusal =
                new BadInputException("--scpi-allow: " + Text.quote(text) + " is not like 192.0.2.7 or 192.0.2.0/24");
        if (!match.matches()
                || (!text.contains(":")
                        && Arrays.stream(match.group(1).split("\\.")).anyMatch(part -> Integer.parseInt(part) > 255))) {
            throw refusal;
        }
        try {
            InetAddress address = InetAddress.getByName(match.group(1));
            int all = 8 * address.getAddress().length;
            int bits = match.group(2) == null ? all : Integer.parseInt(match.group(2));
            if (bits < 1 || bits > all) {
                throw refusal;
            }
            return new Network(address, bits);
        } catch (UnknownHostException e) {
            throw refusal;
        }
    }

    boolean contains(InetAddress other) {
        byte[] own = address.getAddress();
        return other.getAddress().length == own.length
                && new BigInteger(1, own)
                                .xor(new BigInteger(1, other.getAddress()))
                                .bitLength()
                        <= 8 * own.length - bits;
    }
}
