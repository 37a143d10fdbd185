package main

import (
	"maps"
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
	hidden        bool // from --help
	create        func() runner
}

// commands is the table of commands, in the order of --help.
var commands = []command{
	{name: "render", summary: "Make a picture of a scene or a model.", create: func() runner { return &renderCommand{} }},
	{name: "view", summary: "Show a model in a window, and follow its edits.", create: func() runner { return &viewCommand{} }},
	{name: "convert", summary: "Turn a scene or model into a closed mesh, or one format into another.", create: func() runner { return &convertCommand{} }},
	{name: "measure", summary: "Report volume, area, centroid, inertia and topology.", create: func() runner { return &measureCommand{} }},
	{name: "slice", summary: "Cut a model into sections, for a laser cutter or a resin printer.", create: func() runner { return &sliceCommand{} }},
	{name: "clash", summary: "Find objects that overlap, or that meet as they move.", create: func() runner { return &clashCommand{} }},
	{name: "tree", summary: "Build one of Hewn's trees and report its size.", create: func() runner { return &treeCommand{} }},
	{name: "cast", summary: "Find where the rays in a file meet a model.", create: func() runner { return &castCommand{} }},
	{name: "farm", summary: "Run the server or a worker of a render farm.", create: func() runner { return &farmCommand{} }},
	{name: "merge", summary: "Put the shards of a render together.", create: func() runner { return &mergeCommand{} }},
	{name: "schema", summary: "Print the JSON Schema of scene files.", create: func() runner { return &schemaCommand{} }},
	{name: "openscad", summary: "Take OpenSCAD's command line. The word openscad may be left out.", hidden: true, create: func() runner { return &openscadCommand{} }},
}

// dialects turn other programs' command lines into ours. Each is offered a command line that names no
// command, and returns nil unless it knows the form.
var dialects = []func(args []string) []string{fromOpenSCAD}

func findCommand(name string) int {
	return slices.IndexFunc(commands, func(c command) bool { return c.name == name })
}

// commonFlags are taken by every command.
type commonFlags struct {
	Threads       int  `help:"Use N threads (default: all cores)." placeholder:"N" group:"common"`
	Quiet         bool `short:"q" help:"Show no progress, notes or warnings." group:"common"`
	JSON          bool `name:"json" help:"Print the results as one JSON object." group:"common"`
	cli.OpenFlags `group:"common"`
	Repair        repairFlags `embed:"" group:"common"`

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
		kong.Vars{"version": cli.Version("hewn"), "treeKinds": namesOf(treeKinds)},
	}
	offered := commands
	if i := findCommand(args[0]); i >= 0 {
		offered = commands[i : i+1] // describing the others to kong would only cost time
		j.command = args[0]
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
	args = commandFirst(args)
	switch {
	case len(args) == 0:
		return []string{"--help"}
	case args[0] == "help":
		return commandFirst(append(slices.Clone(args[1:]), "--help"))
	case args[0] == "version":
		return []string{"--version"}
	case findCommand(args[0]) >= 0:
		return args
	}
	for _, dialect := range dialects {
		if ours := dialect(args); len(ours) > 0 {
			return ours
		}
	}
	return args
}

// commandFirst moves a command's name to the front, if only common flags stand before it. The name is
// not mistaken for a flag's value, since the flags before it would then be incomplete.
func commandFirst(args []string) []string {
	for i, arg := range args {
		if (findCommand(arg) >= 0 || arg == "help" || arg == "version") && (i == 0 || areCommonFlags(args[:i])) {
			return slices.Concat([]string{arg}, args[:i], args[i+1:])
		}
	}
	return args
}

func areCommonFlags(args []string) bool {
	traced, err := kong.Trace(kong.Must(&commonFlags{}, kong.WithHyphenPrefixedParameters(true)), args)
	return err == nil && traced.Error == nil
}

// namesOf lists the keys of a table for a message.
func namesOf[T any](table map[string]T) string {
	return strings.Join(slices.Sorted(maps.Keys(table)), ", ")
}
