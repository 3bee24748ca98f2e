# shellcheck shell=bash
# Starts the JVM with the options Fadeline wants. Sourced, not run.

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
java_options=(
  --add-modules=jdk.incubator.vector
  --add-opens=java.base/java.io=ALL-UNNAMED
  --enable-native-access=ALL-UNNAMED
  -XX:-UsePerfData
  -XX:+DisplayVMOutputToStderr -Xlog:disable
  # The streaming thread runs ahead of others where the user may raise priorities; the compiler always yields.
  -XX:ThreadPriorityPolicy=1 -XX:CompilerThreadPriority=5
  # Arrays start on cache lines, and each kernel is compiled early, on its own, with no bounds checks.
  -XX:ObjectAlignmentInBytes=64
  -XX:CompileCommand=quiet '-XX:CompileCommand=dontinline,dev.fadeline.dsp.Vector*::*'
  '-XX:CompileCommand=CompileThresholdScaling,dev.fadeline.dsp.Vector*::*,0.05'
  -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0
  -Djava.awt.headless=true
)

# A plain run makes no garbage, and the serial collector costs it least. Servers and live changes do
# make some, and need a collector that never stops the stream.
plain_collector=(-XX:+UseSerialGC -Xms64m -Xmn32m)
live_collector=(-XX:+UseZGC -Xms256m -XX:SoftMaxHeapSize=256m)

check_java() {
  if ! command -v "$java" >/dev/null; then
    echo "fadeline: cannot find $java; install Java 17 or later, or set JAVA_HOME" >&2
    exit 3
  fi
}

# archive_classes LIB_FOLDER: stores the classes that a typical job loads, which halves the time to start.
# Another JVM ignores the archive, and everything works without it.
archive_classes() {
  local jars=("$1"/*.jar) IFS=: java_options=("${java_options[@]}" "${plain_collector[@]}")
  {
    head -c 800 /dev/zero | "$java" "${java_options[@]}" "-XX:DumpLoadedClassList=$1/classes.list" -cp "${jars[*]}" \
      dev.fadeline.cli.Main apply - - --bandwidth 20 --report /dev/null &&
      "$java" "${java_options[@]}" -Xshare:dump "-XX:SharedClassListFile=$1/classes.list" \
        "-XX:SharedArchiveFile=$1/classes.jsa" -cp "${jars[*]}"
  } >/dev/null 2>&1 || rm -f "$1/classes.jsa"
  rm -f "$1/classes.list"
}

# launch LIB_FOLDER ARGUMENT...: becomes the JVM, so that signals reach it.
launch() {
  local lib=$1 jars=("$1"/*.jar) terminal=false extra
  shift
  check_java
  [[ ! -t 2 ]] || terminal=true
  local collector=("${plain_collector[@]}")
  if [[ ${1:-} == run && " $* " =~ \ --(http|scpi|scenario)[\ =] ]]; then collector=("${live_collector[@]}"); fi
  read -ra extra <<<"${FADELINE_JAVA_OPTS:-}"
  # Fadeline counts what UHD would print as single letters, which would break up the status line.
  export UHD_LOG_FASTPATH_DISABLE=${UHD_LOG_FASTPATH_DISABLE:-1}
  export UHD_LOG_CONSOLE_LEVEL=${UHD_LOG_CONSOLE_LEVEL:-warning}
  # The JVM announces the vector module at every start and has no switch against it. Its stderr
  # goes through a filter; Fadeline's own messages bypass the filter on descriptor 200.
  local IFS=:
  exec "$java" "${java_options[@]}" "${collector[@]}" "-XX:SharedArchiveFile=$lib/classes.jsa" \
    -Dfadeline.stderr=200 "-Dfadeline.terminal=$terminal" \
    ${extra[@]+"${extra[@]}"} -cp "${jars[*]}" dev.fadeline.cli.Main "$@" \
    200>&2 2> >(trap '' INT TERM; exec grep -aEv --line-buffered '^WARNING: Using incubator modules|ThreadPriorityPolicy' >&2)
}
