# Starts the command, for the launchers of the checkout and of the archive. They set root and classpath, and may set classes.
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
command -v "$java" >/dev/null || { echo "myolake: Cannot find Java: install version 17 or later" >&2; exit 1; }

# Java reads arguments and file names in the locale's encoding, and the C locale has only ASCII.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
  C | POSIX) export LC_ALL=C.UTF-8 ;;
esac

terminal=false
if [ -t 2 ] && [ "${TERM:-dumb}" != dumb ]; then terminal=true; fi

options='-Xms512m -Xmx900m'
for word in "$@"; do
  if [ "$word" = up ]; then
    # It takes up to half of the memory: 1280 MB for each core that its job uses, which are at most four.
    cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)
    options="-XX:MaxRAMPercentage=50 -XX:ErgoHeapSizeLimit=$((1280 * (cores < 4 ? cores : 4)))m -Xms512m"
    # The serial collector costs least, but would stop the live topic for a tenth of a second at a time.
    # Each collection must look at every band's state, so they are to be few, and to do that in one go.
    options="$options -XX:-UseSerialGC -XX:+UseG1GC -XX:MaxGCPauseMillis=30 -XX:G1RSetUpdatingPauseTimePercent=80"
    options="$options -XX:+UnlockExperimentalVMOptions -XX:G1NewSizePercent=25 -XX:MaxTenuringThreshold=1"
    [ "$(uname)" = Linux ] || break
    options="$options -XX:+UseTransparentHugePages"
    # Files, commits and upkeep give way to frames. No thread is raised, so Java's warning that this needs root is void.
    options="$options -XX:ThreadPriorityPolicy=1 -XX:-PrintWarnings -XX:JavaPriority1_To_OSPriority=7 -XX:JavaPriority4_To_OSPriority=5"
    options="$options -XX:JavaPriority8_To_OSPriority=0 -XX:JavaPriority9_To_OSPriority=0 -XX:JavaPriority10_To_OSPriority=0"
  fi
done

# shellcheck disable=SC2086
exec "$java" @"$root/config/java.options" $options \
  -Dmyolake.terminal=$terminal -Dmyolake.command="$0" ${MYOLAKE_JAVA_OPTS:-} \
  ${classes:+"-XX:SharedArchiveFile=$classes"} -cp "$classpath:${MYOLAKE_PLUGINS:-$root/plugins}/*" io.myolake.cli.Myolake "$@"
