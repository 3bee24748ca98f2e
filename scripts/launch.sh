# shellcheck shell=bash
# Starts the JVM with the options Fadeline wants. Sourced, not run.

# launch LIB_FOLDER ARGUMENT...: becomes the JVM, so that signals reach it.
launch() {
  local lib=$1 java=java terminal=false extra
  shift
  [[ -z ${JAVA_HOME:-} ]] || java=$JAVA_HOME/bin/java
  if ! command -v "$java" >/dev/null; then
    echo "fadeline: cannot find $java; install Java 17 or later, or set JAVA_HOME" >&2
    exit 3
  fi
  [[ ! -t 2 ]] || terminal=true
  read -ra extra <<<"${FADELINE_JAVA_OPTS:-}"
  # Fadeline counts what UHD would print as single letters, which would break up the status line.
  export UHD_LOG_FASTPATH_DISABLE=${UHD_LOG_FASTPATH_DISABLE:-1} UHD_LOG_CONSOLE_LEVEL=${UHD_LOG_CONSOLE_LEVEL:-warning}
  # The JVM announces the vector module at every start and has no switch against it. Its stderr
  # goes through a filter; Fadeline's own messages bypass the filter on descriptor 3.
  exec "$java" \
    --add-modules=jdk.incubator.vector \
    --add-opens=java.base/java.io=ALL-UNNAMED \
    --enable-native-access=ALL-UNNAMED \
    -XX:+UseSerialGC -Xms64m -Xmn32m -XX:-UsePerfData \
    -XX:+DisplayVMOutputToStderr -Xlog:disable -Xlog:all=error:stderr \
    -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0 \
    -XX:CompileCommand=quiet '-XX:CompileCommand=dontinline,dev.fadeline.dsp.Vector*::*' \
    -Djava.awt.headless=true -Dfadeline.stderr=3 "-Dfadeline.terminal=$terminal" \
    ${extra[@]+"${extra[@]}"} -cp "$lib/*" dev.fadeline.cli.Main "$@" \
    3>&2 2> >(trap '' INT TERM; exec grep -a --line-buffered -v '^WARNING: Using incubator modules' >&2)
}
