# Sourced by the launchers, with $root set.

# Builds a jar if it is missing or stale. Usage: build JAR MODULE "MODULES IT IS BUILT FROM" MAVEN FLAGS...
build() {
  local jar=$root/$1 module=$2 modules=$3 inputs=("$root/pom.xml") name log
  shift 3
  for name in $modules; do
    inputs+=("$root/$name/pom.xml" "$root/$name/src/main")
  done
  if [[ ! -f $jar || -n $(find "${inputs[@]}" -newer "$jar" -print -quit) ]]; then
    echo "zfp4j: building ${jar#"$root"/} ..." >&2
    # Standard input and output may be the data of a pipeline, so Maven gets neither.
    if ! log=$(cd "$root" && mvn -B -q -Dquick -Dmaven.test.skip -pl "$module" -am "$@" package 2>&1 </dev/null); then
      echo "$log" >&2
      echo "zfp4j: the build failed; it needs JDK 17 or newer, and Maven" >&2
      exit 1
    fi
    touch "$jar"
  fi
}

# Usage: launch JAR MODULE "MODULES IT IS BUILT FROM" ARGUMENTS...
launch() {
  build "$1" "$2" "$3"
  # shellcheck disable=SC2086 # JAVA_OPTS holds several words.
  exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" ${JAVA_OPTS:-} -jar "$root/$1" "${@:4}"
}

# Succeeds if the JVM is this version or a later one.
java_is_at_least() {
  local release
  release=$(readlink -f "$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java")")
  release=${release%/bin/java}/release
  [[ -f $release && $(<"$release") =~ JAVA_VERSION=\"([0-9]+) ]] && ((BASH_REMATCH[1] >= $1))
}

# Lets the codec use its vector kernel. The JVM then prints a warning, so only jobs that show speed ask.
add_vector_module() {
  if [[ ${JAVA_OPTS:-} != *zfp4j.vectors=off* ]] && java_is_at_least 25; then
    JAVA_OPTS="--add-modules=jdk.incubator.vector ${JAVA_OPTS:-}"
  fi
}
