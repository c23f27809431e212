# Shared by the scripts here: a folder and an application that are both gone when the script ends.
work=$(mktemp -d)
log=$work/log
on_loopback=(--server.address=127.0.0.1 --server.port=0)
# For a build that only needs the jars: `mvn verify` lints the same source.
jars_only=(-Dmaven.test.skip -Dspotless.check.skip '-Derror-prone.flags=-Xplugin:ErrorProne -XepDisableAllChecks')
# As in .mvn/jvm.config: a build ends before the optimising compiler pays off.
export MAVEN_OPTS="${MAVEN_OPTS:-} -XX:TieredStopAtLevel=1"
app=
trap 'stop_app; rm -rf "$work"' EXIT

# Runs the given command, and sets $address once it serves.
start_app() {
  : >"$log"
  "$@" "${on_loopback[@]}" >>"$log" 2>&1 &
  app=$!
  for _ in $(seq 240); do
    if grep -q 'Started .* in ' "$log"; then
      address=127.0.0.1:$(sed -n 's/.* started on port \([0-9]*\).*/\1/p' "$log")
      return
    fi
    kill -0 "$app" 2>/dev/null || break
    sleep 0.5
  done
  cat "$log" >&2
  echo "The application did not start." >&2
  exit 1
}

stop_app() {
  if [ -n "$app" ]; then
    kill "$app" 2>/dev/null || true
    wait "$app" || true
    app=
  fi
}

expect() {
  grep -q -- "$1" <<<"$2" || { echo "Expected $1 in: $2" >&2; exit 1; }
}

# Copies the files that git knows, as they are now, to a folder.
copy_tree() {
  mkdir "$1"
  (cd "$root" && git ls-files -co --exclude-standard | while read -r file; do [ ! -e "$file" ] || echo "$file"; done | tar -cf - -T -) | tar -xf - -C "$1"
}

# Writes the files of a page. A file is a fenced block that follows its `path`: on a line of its own.
write_files() {
  awk '/^`[^ `]+`:$/ { file = substr($0, 2, length($0) - 3); next }
       /^```/ && file { if (inside) { close(file); file = "" } else system("mkdir -p $(dirname " file ")"); inside = !inside; next }
       inside { print > file }' "$1"
}
