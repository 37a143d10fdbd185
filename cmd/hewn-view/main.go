// Command hewn-view shows a model in a window, and reloads it whenever its files change. It is what
// "hewn view" starts, and is a program of its own because it alone needs cgo.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/cmd/internal/cli"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/viewer"
)

const exitFailed, exitUsage = 1, 2

type flags struct {
	Input         string           `arg:"" optional:"" help:"Any file that hewn reads, or - for standard input."`
	Size          string           `placeholder:"WxH" help:"The window's size."`
	Defines       []string         `name:"define" short:"D" sep:"none" placeholder:"NAME=VALUE" help:"Set a variable of a .scad model."`
	ParameterFile string           `name:"parameters" short:"p" placeholder:"FILE" help:"Take a .scad model's variables from a customizer's JSON file."`
	ParameterSet  string           `short:"P" placeholder:"NAME" help:"Use this set of the customizer's parameters."`
	Libraries     []string         `name:"library" short:"L" sep:"none" placeholder:"DIR" help:"Look here for OpenSCAD libraries, before OPENSCADPATH."`
	Smooth        bool             `help:"Make a .scad model's round shapes true curves."`
	Root          string           `placeholder:"DIR" help:"Read no file outside this directory."`
	Limits        cli.Limits       `name:"limit" placeholder:"NAME=N" help:"Change a limit on the input, as in triangles=200M."`
	Threads       uint16           `placeholder:"N" help:"Use N threads (default: all cores)."`
	Quiet         bool             `short:"q" help:"Print no echoes or warnings."`
	Version       kong.VersionFlag `help:"Print the version."`
}

func main() {
	var f flags
	parser := kong.Must(&f, kong.Name("hewn-view"), cli.RawStrings(), kong.Vars{"version": cli.Version("hewn-view")},
		kong.Description("Shows a model, and reloads it when its files change. Press H in the window for the keys."))
	_, err := parser.Parse(os.Args[1:])
	options, misuse := f.options()
	if err = errors.Join(err, misuse); err != nil {
		fail(exitUsage, err)
	}
	if _, err := os.Stat(f.Input); err != nil && f.Input != "" && f.Input != "-" && f.Root == "" {
		fail(exitFailed, fmt.Errorf("%s: %w", f.Input, errors.Unwrap(err)))
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once
	if f.Threads > 0 {
		ctx = parallel.WithWorkers(ctx, int(f.Threads))
		runtime.GOMAXPROCS(int(f.Threads) + 1) // the window has a thread of its own
	}
	if err := viewer.Run(ctx, f.Input, options); ctx.Err() != nil {
		fail(exitFailed, errors.New("interrupted"))
	} else if err != nil {
		fail(exitFailed, err)
	}
}

func fail(status int, err error) {
	fmt.Fprintln(os.Stderr, "hewn-view:", input.SafeLines(err.Error()))
	os.Exit(status)
}

func (f *flags) options() (viewer.Options, error) {
	o := viewer.Options{Output: os.Stdout, Open: hewn.Options{
		Stdin: os.Stdin, Root: f.Root, Limits: hewn.Limits(f.Limits), Defines: f.Defines, Libraries: f.Libraries, Smooth: f.Smooth,
		ParameterFile: f.ParameterFile, ParameterSet: f.ParameterSet,
	}}
	if !f.Quiet {
		o.Open.Echo = func(line string) { fmt.Fprintln(os.Stderr, input.SafeLines(line)) }
		o.Open.Warn = func(warning error) { o.Open.Echo("warning: " + warning.Error()) }
	}
	if f.Size != "" {
		const longest = 1 << 14
		_, err := fmt.Sscanf(f.Size+"\n", "%dx%d\n", &o.Width, &o.Height)
		if err != nil || min(o.Width, o.Height) < 1 || max(o.Width, o.Height) > longest {
			return o, fmt.Errorf("--size is %q; it must be like 1200x800, each side from 1 to %d", f.Size, longest)
		}
	}
	return o, nil
}
