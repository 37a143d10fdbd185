package main

import (
	"maps"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/scene"
)

func init() {
	register(command{name: "tree", summary: "Build one of Hewn's trees and report its size.", rank: 50,
		create: func() runner { return &treeCommand{} }})
}

// treeKinds builds and reports each kind of tree. Each kind adds itself from an init function.
var treeKinds = map[string]func(j *job, c *treeCommand, s *scene.Scene) error{}

func treeKindNames() string { return strings.Join(slices.Sorted(maps.Keys(treeKinds)), ", ") }

type treeCommand struct {
	Input  string   `arg:"" help:"A scene, model, mesh or voxel file."`
	Kind   string   `default:"ray" placeholder:"KIND" help:"The kind of tree: ${treeKinds} (default: ray)."`
	Depth  int      `placeholder:"N" help:"Divide into at most 2^N cells along the longest side (default: the kind's own)."`
	At     *float64 `placeholder:"Z" help:"The height of the section that pm1, pm2, pm3 and pmr divide (default: halfway up)."`
	Output string   `short:"o" placeholder:"PICTURE" help:"Also draw the cells."`
}

// Help is the text of --help.
func (*treeCommand) Help() string {
	return `Examples:

  hewn tree part.stl
  hewn tree part.stl --kind octree --depth 6 -o cells.png
  hewn tree gasket.dxf --kind pm2 -o tree.svg`
}

func (c *treeCommand) run(j *job) error {
	build, ok := treeKinds[c.Kind]
	if !ok {
		return usagef("--kind must be one of %s, not %q", treeKindNames(), c.Kind)
	}
	if c.Depth < 0 {
		return usagef("--depth cannot be negative")
	}
	if c.Output != "" {
		if err := j.checkOutput(c.Output); err != nil {
			return err
		}
	}
	s, err := j.open(c.Input)
	if err != nil {
		return err
	}
	j.result("kind", c.Kind)
	err = build(j, c, s)
	if _, misused := err.(usageError); misused { //nolint:errorlint // usagef's result is returned as it is
		return err
	}
	return inFile(c.Input, err)
}

// treeSize reports the fields that every kind of tree has.
func (j *job) treeSize(nodes, leaves, depth, bytes int) {
	j.result("nodes", nodes)
	j.result("leaves", leaves)
	j.result("depth", depth)
	j.result("bytes", bytes)
}
