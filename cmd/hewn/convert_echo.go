package main

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/stats"
	"github.com/hewn3d/hewn/scad"
	"github.com/hewn3d/hewn/scene"
)

// mostEchoed bounds the text that is held for an .echo file.
const mostEchoed = 256 << 20

// writeEchoes runs a model and writes its echo lines and warnings, in their order.
func (j *job) writeEchoes(name, output string) error {
	var lines bytes.Buffer
	add := func(line string) {
		if lines.Len() <= mostEchoed {
			lines.WriteString(line + "\n")
		}
	}
	options := j.openOptions()
	warn := options.Warn
	options.EchoOnly, options.Preview = true, true
	options.Echo = add
	options.Warn = func(warning error) {
		if !errors.Is(warning, scad.ErrNote) {
			add("WARNING: " + warning.Error())
		}
		warn(warning)
	}
	_, err := stats.Stage(j.ctx, "load", func() (*scene.Scene, error) { return hewn.Open(j.ctx, name, options) })
	switch {
	case err != nil:
		for line := range strings.Lines(lines.String()) {
			if strings.HasPrefix(line, "ECHO: ") {
				j.notef("%s", strings.TrimSuffix(line, "\n"))
			}
		}
		return err
	case lines.Len() > mostEchoed:
		return (&input.File{Name: name}).Errorf(0, 0, "the model echoes more than %d MB", mostEchoed>>20)
	}
	return j.write(output, func(w io.Writer) error {
		_, err := lines.WriteTo(w)
		return err
	})
}
