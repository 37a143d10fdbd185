package main

import "github.com/hewn3d/hewn/format/scenefile"

type schemaCommand struct{}

// Help is the text of --help.
func (*schemaCommand) Help() string {
	return `With the schema, an editor completes and checks scene files.

Examples:

  hewn schema > scene.schema.json`
}

func (*schemaCommand) run(j *job) error {
	j.flags.JSON = false // the schema is the one JSON object
	_, err := j.stdout.Write(scenefile.Schema())
	return err
}
