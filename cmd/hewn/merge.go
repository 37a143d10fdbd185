package main

import (
	"github.com/hewn3d/hewn/cmd/internal/cli"
	"github.com/hewn3d/hewn/internal/renderjob"
)

type mergeCommand struct {
	Shards []string `arg:"" sep:"none" help:"The files that hewn render --shard has written, all of them, in any order."`
	Output string   `short:"o" placeholder:"PICTURE" help:"A file of the format that was rendered (default: the one that the shards are named after)."`
}

// Help is the text of --help.
func (*mergeCommand) Help() string {
	return `The picture is the same as from one machine. The shards hold the scene, so its files are not needed.

Examples:

  hewn render scene.yaml --shard 1/2 -o hero.png
  hewn render scene.yaml --shard 2/2 -o hero.png
  hewn merge hero.png.*.shard`
}

func (c *mergeCommand) run(j *job) error {
	shards, err := renderjob.OpenShards(j.ctx, c.Shards, cli.VersionNumber())
	if err != nil {
		return err
	}
	if err := c.chooseOutput(j, shards); err != nil {
		return err
	}
	assembly, err := shards.Assemble(j.ctx, c.Output)
	if err != nil {
		return err
	}
	assembly.Writer = j.stream(c.Output)
	assembly.Progress = j.progress("merging")
	err = shards.Merge(j.ctx, assembly)
	if err == nil && !shards.Animated() {
		j.noteWritten(c.Output)
	}
	return err
}

func (c *mergeCommand) chooseOutput(j *job, shards *renderjob.Shards) error {
	if c.Output == "" {
		name, ok := shards.PictureName()
		if !ok {
			return usagef("name the picture with -o, since the shards have been renamed")
		}
		c.Output = name
	}
	switch format, err := pictureFormat(c.Output); {
	case err != nil:
		return err
	case format != shards.Format:
		return usagef("%s: the shards were rendered for another format; keep the ending that hewn render was given", c.Output)
	case c.Output == "-" && shards.Animated():
		return usagef("an animation cannot go to standard output")
	}
	return j.checkOutput(c.Output)
}
