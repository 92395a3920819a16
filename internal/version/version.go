// Package version says which build of the software this is.
package version

import "runtime/debug"

// stamped is set by the linker in packaged builds.
var stamped string

// String returns the version, or "devel" for a build that knows none.
func String() string {
	if stamped != "" {
		return stamped
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
