// Package cli holds what the command lines of hewn and hewn-view have in common.
package cli

import (
	"cmp"
	"fmt"
	"reflect"
	"runtime"
	"runtime/debug"

	"github.com/alecthomas/kong"
)

// Release is set by the linker in a packaged build.
var Release string

// VersionNumber is the same for all builds of the same source.
func VersionNumber() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		return cmp.Or(Release, info.Main.Version, "(devel)")
	}
	return cmp.Or(Release, "(devel)")
}

// Version describes this build of a program.
func Version(program string) string {
	return fmt.Sprintf("%s %s (%s, %s/%s)", program, VersionNumber(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// RawStrings makes kong pass strings on byte for byte. Its own way goes through JSON, which would
// change the name of a file that is not in UTF-8.
func RawStrings() kong.Option {
	return kong.KindMapper(reflect.String, kong.MapperFunc(func(ctx *kong.DecodeContext, target reflect.Value) error {
		token, err := ctx.Scan.PopValue("string")
		if err == nil {
			target.SetString(fmt.Sprint(token.Value))
		}
		return err
	}))
}
