package main

import (
	"cmp"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
	"github.com/hewn3d/hewn/cmd/internal/cli"
)

// runner is a pointer to a struct of a command's arguments and flags, with kong's tags. A method
// Help() string adds text and indented examples to its --help.
type runner interface{ run(j *job) error }

// command is a row of the table of commands.
type command struct {
	name, summary string
	// rank orders the commands in --help. A hidden command is not listed there.
	rank   int
	hidden bool
	create func() runner
}

var (
	commands []command
	// dialects turn other programs' command lines into ours. Each is offered a command line that does
	// not start with a command's name, and returns nil unless it knows the form.
	dialects []func(args []string) []string
)

// register adds a command. Call it from an init function.
func register(c command) { commands = append(commands, c) }

// commonFlags are taken by every command.
type commonFlags struct {
	Threads int  `help:"Use N threads (default: all cores)." placeholder:"N" group:"common"`
	Quiet   bool `short:"q" help:"Show no progress, notes or warnings." group:"common"`
	JSON    bool `name:"json" help:"Print the results as one JSON object." group:"common"`
	openFlags

	Version kong.VersionFlag `help:"Print the version." group:"common"`
}

const overview = `Hewn renders, converts and measures solid models: scene files, OpenSCAD models, meshes and voxels.

Examples:

  hewn render part.stl                   a studio picture, part.png
  hewn render scene.yaml --size 800x600  a scene with its own camera and lights
  hewn convert bracket.scad -o out.stl   a watertight mesh
  hewn measure out.stl --json            volume, area, centroid and more`

// mostThreads keeps a slip of the finger from exhausting the memory.
const mostThreads = 1024

// finished is the panic by which kong is stopped after it has printed help or the version.
type finished struct{}

// parse reads the command line into j.flags and the runner that it returns. It returns no runner
// and no error if it has answered --help or --version.
func parse(j *job, args []string) (chosen runner, err error) {
	args = translate(args)
	options := []kong.Option{
		kong.Name("hewn"), kong.Description(overview), kong.Writers(j.stdout, j.stderr),
		kong.Exit(func(int) { panic(finished{}) }), kong.WithHyphenPrefixedParameters(true), cli.RawStrings(),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, FlagsLast: true, NoExpandSubcommands: true, WrapUpperBound: 110}),
		kong.ExplicitGroups([]kong.Group{{Key: "common", Title: "Flags of every command:"}}),
		kong.Vars{"version": cli.Version("hewn"), "treeKinds": treeKindNames()},
	}
	offered := slices.SortedFunc(slices.Values(commands), func(a, b command) int { return cmp.Compare(a.rank, b.rank) })
	if i := slices.IndexFunc(offered, func(c command) bool { return c.name == args[0] }); i >= 0 {
		offered, j.command = offered[i:i+1], args[0] // describing the others to kong would only cost time
	}
	runners := map[string]runner{}
	for _, c := range offered {
		runners[c.name] = c.create()
		var tags []string
		if c.hidden {
			tags = []string{`hidden:""`}
		}
		options = append(options, kong.DynamicCommand(c.name, c.summary, "", runners[c.name], tags...))
	}
	parser, err := kong.New(&j.flags, options...)
	if err != nil {
		return nil, err
	}
	defer func() {
		if cause := recover(); cause != nil && cause != (finished{}) {
			panic(cause)
		}
	}()
	parsed, err := parser.Parse(args)
	if err != nil {
		if j.command == "" && strings.Contains(args[0], ".") && !strings.HasPrefix(args[0], "-") {
			return nil, usagef("a command must come first, as in: hewn render %s", args[0])
		}
		return nil, usageError{err}
	}
	if j.flags.Threads < 0 || j.flags.Threads > mostThreads {
		return nil, usagef("--threads must be between 1 and %d", mostThreads)
	}
	j.command, _, _ = strings.Cut(parsed.Command(), " ")
	return runners[j.command], nil
}

// translate returns a command line, never empty, in the form that kong is to parse.
func translate(args []string) []string {
	switch {
	case len(args) == 0:
		return []string{"--help"}
	case args[0] == "help":
		return append(slices.Clone(args[1:]), "--help")
	case args[0] == "version":
		return []string{"--version"}
	case slices.ContainsFunc(commands, func(c command) bool { return c.name == args[0] }):
		return args
	}
	for _, dialect := range dialects {
		if ours := dialect(args); len(ours) > 0 {
			return ours
		}
	}
	return args
}
