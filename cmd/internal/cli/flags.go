package cli

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/alecthomas/kong"
	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/scad"
	"github.com/hewn3d/hewn/scene"
)

// OpenFlags are the flags that bear on reading an input.
type OpenFlags struct {
	Defines       []string `name:"define" short:"D" sep:"none" placeholder:"NAME=VALUE" help:"Set a variable of a .scad model."`
	ParameterFile string   `name:"parameters" short:"p" placeholder:"FILE" help:"Take a .scad model's variables from a customizer's JSON file."`
	ParameterSet  string   `short:"P" placeholder:"NAME" help:"Use this set of the customizer's parameters."`
	Libraries     []string `name:"library" short:"L" sep:"none" placeholder:"DIR" help:"Look here for OpenSCAD libraries, before OPENSCADPATH."`
	Language      string   `enum:"auto,2021,2025" default:"auto" placeholder:"VERSION" help:"Run .scad models as this version of OpenSCAD: auto, 2021 or 2025."`
	LazyUnion     bool     `help:"Keep a .scad model's top-level shapes as separate objects."`
	Smooth        bool     `help:"Make a .scad model's round shapes true curves, unless $$fn is from 1 to 8."`
	Unit          Unit     `placeholder:"U" help:"What the input's numbers mean: um, mm, cm, m, in or ft."`
	Root          string   `placeholder:"DIR" help:"Read no file outside this directory."`
	Limits        Limits   `name:"limit" placeholder:"NAME=N" help:"Change a limit on the input, as in triangles=200M or bytes=8G."`
}

// Unit is a flag's unit of length.
type Unit scene.Unit

// UnmarshalText takes the unit's name.
func (u *Unit) UnmarshalText(name []byte) error {
	unit, err := scene.ParseUnit(string(name))
	*u = Unit(unit)
	return err
}

var languages = map[string]scad.Language{"auto": scad.Auto, "2021": scad.Language2021, "2025": scad.Language2025}

// Severity returns the word that marks a warning: "note" if it tells of nothing wrong.
func Severity(warning error) string {
	if errors.Is(warning, scad.ErrNote) {
		return "note"
	}
	return "warning"
}

// Options returns what the flags ask for.
func (f *OpenFlags) Options() hewn.Options {
	return hewn.Options{
		Defines: f.Defines, ParameterFile: f.ParameterFile, ParameterSet: f.ParameterSet, Libraries: f.Libraries,
		Language: languages[f.Language], LazyUnion: f.LazyUnion, Smooth: f.Smooth,
		Unit: scene.Unit(f.Unit), Root: f.Root, Limits: hewn.Limits(f.Limits),
	}
}

// ViewerFlags are the command line of hewn-view.
type ViewerFlags struct {
	Input string `arg:"" optional:"" help:"Any file that hewn reads, or - for standard input."`
	Size  string `placeholder:"WxH" help:"The window's size."`
	OpenFlags
	Threads uint16           `placeholder:"N" help:"Use N threads (default: all cores)."`
	Quiet   bool             `short:"q" help:"Print no echoes or warnings."`
	Version kong.VersionFlag `help:"Print the version."`
}

// Parser returns the parser that fills the flags.
func (f *ViewerFlags) Parser() *kong.Kong {
	return kong.Must(f, kong.Name("hewn-view"), RawStrings(), kong.Vars{"version": Version("hewn-view")},
		kong.Description("Shows a model, and reloads it when its files change. Press H in the window for the keys."))
}

// Arguments returns the command line that gives these flags.
func (f *ViewerFlags) Arguments() (args []string) {
	add := func(name string, values ...string) {
		for _, value := range values {
			if value != "" {
				args = append(args, "--"+name+"="+value)
			}
		}
	}
	add("size", f.Size)
	add("define", f.Defines...)
	add("parameters", f.ParameterFile)
	add("parameter-set", f.ParameterSet)
	add("library", f.Libraries...)
	add("unit", scene.Unit(f.Unit).String())
	add("root", f.Root)
	for field, value := range reflect.ValueOf(hewn.Limits(f.Limits)).Fields() {
		if value.Int() != 0 {
			add("limit", fmt.Sprintf("%s=%d", strings.ToLower(field.Name), value.Int()))
		}
	}
	if f.Threads > 0 {
		add("threads", fmt.Sprint(f.Threads))
	}
	if languages[f.Language] != scad.Auto {
		add("language", f.Language)
	}
	if f.LazyUnion {
		args = append(args, "--lazy-union")
	}
	if f.Smooth {
		args = append(args, "--smooth")
	}
	if f.Quiet {
		args = append(args, "--quiet")
	}
	if f.Input != "" {
		args = append(args, "--", f.Input)
	}
	return args
}
