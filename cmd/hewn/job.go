package main

import (
	"context"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/schollz/progressbar/v3"
)

// job is one run of a command: its context, streams, common flags and report.
type job struct {
	ctx            context.Context
	stdin          io.Reader
	stdout, stderr io.Writer
	command        string
	flags          commonFlags

	fields []field
	// stdoutTaken is set once an output file has been sent to standard output.
	stdoutTaken bool

	terminal sync.Mutex // guards stderr and bar
	bar      *progressbar.ProgressBar
}

func (j *job) helpCommand() string { return strings.TrimSpace("hewn "+j.command) + " --help" }

// stage runs work and adds its wall time to the JSON field name_seconds. Stages must not be nested.
func (j *job) stage(name string, work func() error) error {
	start := time.Now()
	err := work()
	j.addSeconds(name, time.Since(start))
	return err
}

// write creates the named file, whole or not at all, as the stage "write". "-" is standard output.
func (j *job) write(name string, write func(io.Writer) error) error {
	return j.stage("write", func() error {
		if name == "-" {
			j.stdoutTaken = true
			return write(j.stdout)
		}
		return output.Write(j.ctx, name, write)
	})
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
		marked.Err = fmt.Errorf("warning: %w", placed.Err)
		j.notef("%v", &marked)
		return
	}
	j.notef("hewn: warning: %v", warning)
}

// inFile returns err with the name of the input that it concerns, unless it is nil or names a place already.
func inFile(name string, err error) error {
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
func (r reworded) Unwrap() error {
	return r.error
}
