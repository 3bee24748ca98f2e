package dev.fadeline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * Under ZGC with widely aligned objects, the compiled clone() of JDK 17 takes an array's padding for references, and the
 * JVM dies (JDK-8312749). The launcher's options must steer clear of that.
 */
class LiveCollectorTest {
    @Test
    void arraysAreClonedSafelyInMemoryThatWasUsedBefore() throws Exception {
        Process process = new ProcessBuilder("bash", "-c", """
                        source scripts/launch.sh
                        exec "$java" "${java_options[@]}" "${live_collector[@]}" -Xmx256m -Xbatch \\
                          -XX:ErrorFile=target/clone-crash.log -cp target/test-classes "$0"
                        """, Cloner.class.getName()).start();
        assertThat(Cli.finish(process).succeeded().out()).isEqualTo("4");
    }

    static final class Cloner {
        private static volatile byte[] litter;
        private static volatile Object[] array = {"a", "b", "c", "d"};
        private static volatile int length = 4;

        public static void main(String[] arguments) {
            Random random = new Random(1);
            byte[] junk = new byte[4000];
            for (int round = 0; round < 30; round++) {
                random.nextBytes(junk);
                for (int k = 0; k < 10_000; k++) {
                    litter = Arrays.copyOf(junk, junk.length);
                }
                System.gc();
                for (int k = 0; k < 200_000; k++) {
                    copy();
                }
            }
            System.out.print(array.length);
        }

        private static void copy() {
            array = Arrays.copyOf(array, length);
            array = array.clone();
        }
    }
}
