package session

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hewn3d/hewn/internal/customizer"
	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/viewer/internal/hud"
)

// defaultsLabel stands for the values in the model's text.
const defaultsLabel = "Default values"

// setLabel tells where the values come from.
func (t *tuning) setLabel() string {
	switch {
	case t.set != "" && t.strayed:
		return t.set + " (changed)"
	case t.set != "":
		return t.set
	case slices.ContainsFunc(t.parameters, func(p customizer.Parameter) bool { return t.current(p).Value != p.Default }):
		return "Unsaved values"
	}
	return defaultsLabel
}

// setsFile returns the name of the file of parameter sets.
func (s *Session) setsFile() string {
	switch {
	case s.options.ParameterFile != "":
		return s.options.ParameterFile
	case s.name == "-":
		return "hewn.json"
	}
	return strings.TrimSuffix(s.name, filepath.Ext(s.name)) + ".json"
}

func (s *Session) readSets() (*customizer.Sets, error) {
	file, err := input.Open(s.setsFile(), input.Options{Context: s.ctx, FS: s.options.FS, Root: s.options.Root, Limits: s.options.Limits})
	if errors.Is(err, fs.ErrNotExist) {
		return &customizer.Sets{}, nil
	} else if err != nil {
		return nil, err
	}
	return customizer.ReadSets(file)
}

// listSets opens the menu of the sets that the file has at this moment.
func (s *Session) listSets(from hud.Control) {
	sets, err := s.readSets()
	if err != nil {
		s.say(err.Error())
		sets = &customizer.Sets{}
	}
	names := sets.Names()
	s.menu = menu{Menu: hud.Menu{From: from, Items: []string{defaultsLabel}}, choose: func(i int) {
		if i == 0 {
			s.loadDefaults()
		} else {
			s.loadSet(sets, names[i-1])
		}
	}}
	for i, name := range names {
		s.menu.Items = append(s.menu.Items, input.Safe(name))
		if name == s.set {
			s.menu.Lit = i + 1
		}
	}
}

func (s *Session) loadDefaults() {
	for _, p := range s.parameters {
		s.assign(s.current(p), p.Default)
	}
	s.set, s.strayed = "", false
}

func (s *Session) loadSet(sets *customizer.Sets, name string) {
	values, unused, err := sets.Values(name, s.parameters)
	if err != nil {
		s.say(err.Error())
		return
	}
	s.values, s.changed = values, time.Now()
	s.set, s.strayed = name, false
	if len(unused) > 0 {
		s.say("The model has no use for the set's " + strings.Join(unused, ", "))
	}
}

// saveSet stores the present values under a name, and keeps all else that the file holds.
func (s *Session) saveSet(name string) error {
	if name == "" {
		return errors.New("it needs a name")
	}
	if s.options.FS != nil || s.options.Root != "" {
		return errors.New("the model's files are confined, and only read")
	}
	sets, err := s.readSets()
	if err != nil {
		return err
	}
	parameters := make([]customizer.Parameter, len(s.parameters))
	for i, p := range s.parameters {
		parameters[i] = s.current(p)
	}
	sets.Put(name, parameters)
	if err := output.Write(s.ctx, s.setsFile(), sets.Write); err != nil {
		return err
	}
	s.set, s.strayed = name, false
	s.say("Saved “" + name + "” in " + s.setsFile())
	return nil
}
