package main

import (
	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/cmd/internal/cli"
	"github.com/hewn3d/hewn/scene"
)

// openFlags are the flags of every command that bear on reading its input.
type openFlags struct {
	scadFlags
	Root   string     `placeholder:"DIR" help:"Read no file outside this directory." group:"common"`
	Limits cli.Limits `name:"limit" placeholder:"NAME=N" help:"Change a limit on the input, as in triangles=200M or bytes=8G." group:"common"`
}

// openOptions returns the options that the command line asks for.
func (j *job) openOptions() hewn.Options {
	return j.flags.apply(hewn.Options{
		Stdin:  j.stdin,
		Root:   j.flags.Root,
		Limits: hewn.Limits(j.flags.Limits),
		Echo:   func(line string) { j.notef("%s", line) },
		Warn:   j.warn,
	})
}

// open reads any input, or standard input for "-", as the stage "load".
func (j *job) open(name string) (s *scene.Scene, err error) {
	err = j.stage("load", func() error {
		s, err = hewn.Open(j.ctx, name, j.openOptions())
		return err
	})
	return s, err
}
