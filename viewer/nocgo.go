//go:build !cgo

package viewer

import (
	"context"
	"errors"
)

func run(context.Context, string, Options) error {
	return errors.New("this program was built without cgo, which the window needs; install a C compiler and build it with CGO_ENABLED=1")
}
