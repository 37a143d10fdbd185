package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/hewn3d/hewn/cmd/internal/cli"
)

const viewerProgram = "hewn-view"

var errNoViewer = errors.New(`the viewer is a program of its own, hewn-view, which is neither beside hewn nor on the PATH.
To install it, run this in a clone of Hewn:
  go install ./cmd/hewn-view
It needs a C compiler, and on Debian or Ubuntu: sudo apt install gcc pkg-config libgl-dev xorg-dev`)

type viewCommand struct {
	Input string `arg:"" optional:"" help:"The model or scene. Without one, drop a file on the window."`
	Size  string `placeholder:"WxH" help:"The window's size."`
}

// Help is the text of --help.
func (*viewCommand) Help() string {
	return `The window reloads the model whenever it, or a file it includes, is saved. Drag to orbit; keys 1 to 7
show its edges, its trees and a ray-traced picture; H lists the rest.

Examples:
  hewn view bracket.scad -D width=30
  hewn view scenes/crank.yaml`
}

func (c *viewCommand) run(j *job) error {
	if j.flags.Repair != (repairFlags{}) {
		return usagef("the viewer takes no --weld, --hole or --strict; convert the mesh with them first")
	}
	program, err := findViewer()
	if err != nil {
		return errNoViewer
	}
	complaint := lastWords{to: j.stderr}
	flags := cli.ViewerFlags{Input: c.Input, Size: c.Size, OpenFlags: j.flags.OpenFlags, Threads: uint16(j.flags.Threads), Quiet: j.flags.Quiet}
	viewer := exec.CommandContext(j.ctx, program, flags.Arguments()...)
	viewer.Stdin, viewer.Stdout, viewer.Stderr = j.stdin, j.stdout, &complaint
	err = viewer.Run()
	exit, ended := errors.AsType[*exec.ExitError](err)
	switch {
	case ended && complaint.text != nil && exit.ExitCode() == exitUsage:
		return usageError{complaint.err()}
	case ended && complaint.text != nil:
		return complaint.err()
	case err != nil:
		return fmt.Errorf("%s: %w", viewerProgram, err)
	}
	return nil
}

// findViewer prefers the viewer that was installed with this program.
func findViewer() (string, error) {
	if self, err := os.Executable(); err == nil {
		if beside, err := exec.LookPath(filepath.Join(filepath.Dir(self), viewerProgram)); err == nil {
			return beside, nil
		}
	}
	return exec.LookPath(viewerProgram)
}

// lastWords passes on what the viewer prints, but keeps the error that it ends with, so that it is told once.
type lastWords struct {
	to   io.Writer
	text []byte
}

func (w *lastWords) Write(p []byte) (int, error) {
	if w.text != nil {
		w.text = append(w.text, p...)
	} else if rest, found := bytes.CutPrefix(p, []byte(viewerProgram+": ")); found {
		w.text = append([]byte{}, rest...)
	} else {
		return w.to.Write(p)
	}
	return len(p), nil
}

func (w *lastWords) err() error { return errors.New(string(bytes.TrimSpace(w.text))) }
