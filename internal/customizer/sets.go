package customizer

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/suggest"
)

const setsKey, versionKey = "parameterSets", "fileFormatVersion"

// Sets is a file of named parameter sets. It keeps their order, and all that it does not understand. The
// zero value is a file without sets.
type Sets struct {
	top  object[json.RawMessage]
	sets object[object[json.RawMessage]]
}

// ReadSets reads a file. Its error is an *input.Error.
func ReadSets(file *input.File) (*Sets, error) {
	s := &Sets{}
	err := json.Unmarshal(file.Text(), &s.top)
	if sets, ok := s.top.get(setsKey); err == nil && ok {
		err = json.Unmarshal(sets, &s.sets)
	}
	if err != nil {
		return nil, file.Errorf(0, 0, "this is no file of parameter sets: %w", err)
	}
	return s, nil
}

// Names returns those of the sets, in the file's order.
func (s *Sets) Names() []string {
	names := make([]string, len(s.sets))
	for i, set := range s.sets {
		names[i] = set.key
	}
	return names
}

// Saved returns the variables of a set with their values, which the file holds as text whatever their type.
func (s *Sets) Saved(name string) (iter.Seq2[string, string], error) {
	set, ok := s.sets.get(name)
	if !ok {
		return nil, fmt.Errorf("there is no parameter set %q%s", name, suggest.Hint(name, s.Names()))
	}
	return func(yield func(string, string) bool) {
		for _, m := range set {
			var text string
			if json.Unmarshal(m.value, &text) != nil {
				text = string(m.value)
			}
			if !yield(m.key, text) {
				return
			}
		}
	}, nil
}

// Values returns a value for each parameter: that of the named set, or else its default. unused lists the
// set's variables that are no parameter, or whose value is none of theirs.
func (s *Sets) Values(name string, parameters []Parameter) (values map[string]Value, unused []string, err error) {
	saved, err := s.Saved(name)
	if err != nil {
		return nil, nil, err
	}
	values = map[string]Value{}
	for _, p := range parameters {
		values[p.Name] = p.Default
	}
	for variable, text := range saved {
		i := slices.IndexFunc(parameters, func(p Parameter) bool { return p.Name == variable })
		ok := i >= 0
		if ok {
			values[variable], ok = parameters[i].Parse(text)
		}
		if !ok {
			unused = append(unused, variable)
		}
	}
	return values, unused, nil
}

// Put stores the Value of each parameter in the named set, which it adds if there is none.
func (s *Sets) Put(name string, parameters []Parameter) {
	set, _ := s.sets.get(name)
	for _, p := range parameters {
		text, _ := marshal(p.Value.String()) // a string always can be
		set.put(p.Name, text)
	}
	s.sets.put(name, set)
}

// Write writes the file.
func (s *Sets) Write(w io.Writer) error {
	sets, err := marshal(s.sets)
	if err != nil {
		return err
	}
	if _, ok := s.top.get(versionKey); !ok {
		s.top.put(versionKey, json.RawMessage(`"1"`))
	}
	s.top.put(setsKey, sets)
	return newEncoder(w).Encode(s.top)
}

func newEncoder(w io.Writer) *json.Encoder {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "    ")
	return encoder
}

func marshal[T any](v T) ([]byte, error) {
	var text bytes.Buffer
	err := newEncoder(&text).Encode(v)
	return text.Bytes(), err
}

// object is a JSON object in its own order.
type object[T any] []member[T]

type member[T any] struct {
	key   string
	value T
}

func (o *object[T]) index(key string) int {
	return slices.IndexFunc(*o, func(m member[T]) bool { return m.key == key })
}

func (o *object[T]) get(key string) (value T, ok bool) {
	if i := o.index(key); i >= 0 {
		return (*o)[i].value, true
	}
	return value, false
}

func (o *object[T]) put(key string, value T) {
	if i := o.index(key); i >= 0 {
		(*o)[i].value = value
	} else {
		*o = append(*o, member[T]{key, value})
	}
}

// UnmarshalJSON reads an object, or the empty string that OpenSCAD writes for an empty one.
func (o *object[T]) UnmarshalJSON(text []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	if first, _ := decoder.Token(); first != json.Delim('{') && first != "" {
		return errors.New("an object is expected")
	}
	for decoder.More() {
		key, _ := decoder.Token() // the caller has checked the syntax
		m := member[T]{key: fmt.Sprint(key)}
		if err := decoder.Decode(&m.value); err != nil {
			return err
		}
		*o = append(*o, m)
	}
	return nil
}

// MarshalJSON writes the members in their order.
func (o object[T]) MarshalJSON() ([]byte, error) {
	members := make([][]byte, len(o))
	for i, m := range o {
		key, _ := marshal(m.key) // a string always can be
		value, err := marshal(m.value)
		if err != nil {
			return nil, err
		}
		members[i] = slices.Concat(key, []byte(":"), value)
	}
	return slices.Concat([]byte("{"), bytes.Join(members, []byte(",")), []byte("}")), nil
}
