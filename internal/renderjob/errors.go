package renderjob

import (
	"strings"

	"github.com/hewn3d/hewn/internal/input"
)

// CameraError is a fault in the camera that a [Staging] has made, as opposed to one in the input.
type CameraError struct{ error }

// InFile returns err with the name of the input that it concerns, unless it is nil or names a place already.
func InFile(name string, err error) error {
	if name == "-" {
		name = input.StdinName
	}
	if _, placed := err.(*input.Error); err != nil && !placed { //nolint:errorlint // a wrapped one names another file
		if cause, named := strings.CutPrefix(err.Error(), name+": "); named { // as a solid's label does
			err = reworded{err, cause}
		}
	}
	return (&input.File{Name: name}).Wrap(err)
}

// reworded is an error under another message.
type reworded struct {
	error
	message string
}

func (r reworded) Error() string { return r.message }
func (r reworded) Unwrap() error { return r.error }
