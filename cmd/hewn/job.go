package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/cmd/internal/cli"
	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/renderjob"
	"github.com/hewn3d/hewn/internal/stats"
	"github.com/hewn3d/hewn/scene"
	"github.com/schollz/progressbar/v3"
)

// job is one run of a command: its context, streams, common flags and report.
type job struct {
	ctx            context.Context
	stdin          io.Reader
	stdout, stderr io.Writer
	command        string
	flags          commonFlags

	// adjust, if not nil, has the last word on the options for reading.
	adjust func(*hewn.Options)

	// report is what --json prints. Otherwise results and then tables are printed.
	report  stats.Report
	results table
	tables  []table
	// stdoutTaken is set once an output file has been sent to standard output.
	stdoutTaken bool

	// repairsNoted holds a repairNote for each that has been shown.
	repairsNoted sync.Map

	terminal sync.Mutex // guards stderr and bar
	bar      *progressbar.ProgressBar
}

func (j *job) helpCommand() string { return strings.TrimSpace("hewn "+j.command) + " --help" }

// openOptions returns the options for reading that the command line asks for.
func (j *job) openOptions() hewn.Options {
	options := j.flags.Options()
	options.Stdin = j.stdin
	options.Echo = func(line string) { j.notef("%s", line) }
	options.Warn = j.warn
	if j.adjust != nil {
		j.adjust(&options)
	}
	return options
}

// open reads any input, or standard input for "-", as the stage "load".
func (j *job) open(name string) (*scene.Scene, error) {
	defer stats.Time(j.ctx, "load")()
	return hewn.Open(j.ctx, name, j.openOptions())
}

// stream returns standard output for the name "-", and nil for that of a file.
func (j *job) stream(name string) io.Writer {
	if name != "-" {
		return nil
	}
	j.stdoutTaken = true
	return j.stdout
}

// write creates the named file, whole or not at all, as the stage "write". "-" is standard output.
func (j *job) write(name string, write func(io.Writer) error) error {
	defer stats.Time(j.ctx, "write")()
	if w := j.stream(name); w != nil {
		return write(w)
	}
	return output.Write(j.ctx, name, write)
}

// checkOutput reports, before long work, an output name that write would refuse.
func (j *job) checkOutput(name string) error {
	if name != "-" {
		return output.Check(name)
	}
	if j.flags.JSON {
		return usagef("--json and -o - both need standard output; write to a file")
	}
	return nil
}

// notef prints a line on standard error, unless --quiet was given. It is safe for concurrent use.
func (j *job) notef(format string, args ...any) {
	if j.flags.Quiet {
		return
	}
	j.terminal.Lock()
	defer j.terminal.Unlock()
	if j.bar != nil {
		_ = j.bar.Clear() // a failed terminal is no reason to stop
	}
	fmt.Fprintln(j.stderr, input.SafeLines(fmt.Sprintf(format, args...)))
}

// warn shows something that does not stop the command, as "file:line:column: warning: cause".
func (j *job) warn(warning error) {
	if placed, ok := warning.(*input.Error); ok { //nolint:errorlint // only the outermost place leads the line
		marked := *placed
		marked.Err = fmt.Errorf("%s: %w", cli.Severity(warning), placed.Err)
		j.notef("%v", &marked)
		return
	}
	j.notef("hewn: %s: %v", cli.Severity(warning), warning)
}

// noteWritten tells someone at a terminal where the result is.
func (j *job) noteWritten(name string) {
	if name != "-" && j.onTerminal() {
		j.endProgress()
		j.notef("wrote %s", name)
	}
}

// inFile returns err with the name of the input that it concerns, unless it is nil, names a place
// already, or is a fault in the command line.
func inFile(name string, err error) error {
	if _, misused := errors.AsType[usageError](err); misused {
		return err
	}
	return renderjob.InFile(name, err)
}
