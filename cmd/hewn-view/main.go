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

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/cmd/internal/cli"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/viewer"
)

const exitFailed, exitUsage = 1, 2

func main() {
	var f cli.ViewerFlags
	_, err := f.Parser().Parse(os.Args[1:])
	options, misuse := viewerOptions(&f)
	if err := errors.Join(err, misuse); err != nil {
		fail(exitUsage, err)
	}
	if _, err := os.Stat(f.Input); err != nil && f.Input != "" && f.Input != "-" && f.Root == "" {
		fail(exitFailed, fmt.Errorf("%s: %w", f.Input, errors.Unwrap(err)))
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once
	if f.Threads > 0 {
		ctx = hewn.WithThreads(ctx, int(f.Threads))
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

func viewerOptions(f *cli.ViewerFlags) (viewer.Options, error) {
	o := viewer.Options{Output: os.Stdout, Open: f.Options()}
	o.Open.Stdin = os.Stdin
	if !f.Quiet {
		o.Open.Echo = func(line string) { fmt.Fprintln(os.Stderr, input.SafeLines(line)) }
		o.Open.Warn = func(warning error) { o.Open.Echo(cli.Severity(warning) + ": " + warning.Error()) }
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
