// Command hewn renders, converts and measures solid models. Run "hewn --help" for its commands.
//
// It holds flags and messages only: a file for each command, and the table of them in commands.go.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/stats"
)

// The exit statuses.
const (
	exitDone   = 0
	exitFailed = 1
	exitUsage  = 2
)

// interruptGrace is how long work may take to notice Ctrl-C before the program ends without it.
const interruptGrace = 2 * time.Second

func main() {
	// The collector counts this block as live but nothing touches it, so it costs no memory and spares
	// a short run the many collections of a heap that grows from nothing.
	ballast := make([]byte, 24<<20)
	memory.PrepareHeap(96 << 20)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		stop() // a second Ctrl-C ends the program at once
		time.Sleep(interruptGrace)
		fmt.Fprintln(os.Stderr, "hewn: interrupted")
		os.Exit(exitFailed)
	})
	status := run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	runtime.KeepAlive(ballast)
	os.Exit(status)
}

// run is the whole program, and returns its exit status.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	j := &job{stdin: stdin, stdout: stdout, stderr: stderr}
	j.ctx = stats.WithReport(ctx, &j.report)
	chosen, err := parse(j, args)
	if chosen != nil {
		j.ctx = brep.WithRepair(j.ctx, j.flags.Repair.options(), j.noteRepairs("hewn"))
		if j.flags.Threads > 0 {
			j.ctx = hewn.WithThreads(j.ctx, j.flags.Threads)
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(j.flags.Threads))
		}
		err = runGuarded(func() error { return chosen.run(j) })
		j.endProgress()
		if err != nil && ctx.Err() != nil {
			err = errors.New("interrupted")
		}
		err = errors.Join(err, j.printReport(err))
	}
	if err == nil {
		return exitDone
	}
	_, misused := errors.AsType[usageError](err)
	prefix := "hewn: "
	if _, placed := errors.AsType[*input.Error](err); placed && !misused {
		prefix = ""
	}
	fmt.Fprintln(stderr, prefix+input.SafeLines(err.Error()))
	if misused {
		fmt.Fprintf(stderr, "Run %q for usage.\n", j.helpCommand())
		return exitUsage
	}
	return exitFailed
}

// runGuarded turns a panic into an error.
func runGuarded(work func() error) (err error) {
	defer func() {
		cause := recover()
		if cause == nil {
			return
		}
		stack := debug.Stack()
		if raised, ok := cause.(*parallel.Panic); ok {
			cause, stack = raised.Value, raised.Stack
		}
		err = fmt.Errorf("internal error: %v\nThis is a fault in Hewn. Please report it, with the output under HEWN_DEBUG=1", cause)
		if os.Getenv("HEWN_DEBUG") != "" {
			err = fmt.Errorf("%w\n%s", err, stack)
		}
	}()
	return work()
}

// usageError is a fault in the command line, as opposed to one in the input.
type usageError struct{ error }

// usagef returns an error that ends the program with the status for bad usage.
func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }
