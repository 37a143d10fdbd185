package main

import (
	"bytes"
	"io"
	"strings"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/internal/file/input"
)

// scadFlags are the flags of every command that bear on OpenSCAD models.
type scadFlags struct {
	Defines       []string `name:"define" short:"D" sep:"none" placeholder:"NAME=VALUE" help:"Set a variable of a .scad model." group:"common"`
	ParameterFile string   `name:"parameters" short:"p" placeholder:"FILE" help:"Take a .scad model's variables from a customizer's JSON file." group:"common"`
	ParameterSet  string   `short:"P" placeholder:"NAME" help:"Use this set of the customizer's parameters." group:"common"`
	Libraries     []string `name:"library" short:"L" sep:"none" placeholder:"DIR" help:"Look here for OpenSCAD libraries, before OPENSCADPATH." group:"common"`
	Smooth        bool     `help:"Make a .scad model's round shapes true curves, unless $$fn is from 1 to 8." group:"common"`

	// adjust, if not nil, has the last word on the options.
	adjust func(*hewn.Options)
}

// apply returns the options with the flags' own set.
func (f *scadFlags) apply(options hewn.Options) hewn.Options {
	options.Defines, options.Libraries, options.Smooth = f.Defines, f.Libraries, f.Smooth
	options.ParameterFile, options.ParameterSet = f.ParameterFile, f.ParameterSet
	if f.adjust != nil {
		f.adjust(&options)
	}
	return options
}

func init() {
	outputKinds[".echo"] = func(j *job, c *convertCommand) error { return j.writeEchoes(c.Input, c.Output) }
}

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
	options.EchoOnly, options.Preview, options.Echo = true, true, add
	options.Warn = func(warning error) {
		add("WARNING: " + warning.Error())
		warn(warning)
	}
	err := j.stage("load", func() error {
		_, err := hewn.Open(j.ctx, name, options)
		return err
	})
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
