package eval

import (
	"encoding/json"
	"maps"
	"slices"

	"github.com/hewn3d/hewn/scad/internal/value"
)

// object makes an object of named arguments, other objects, and lists of [key, value] to set or [key] to delete.
func object(m *machine, s *site, args []value.Value) value.Value {
	made := &value.Object{}
	for i, arg := range args {
		switch name, other := s.bindings[i].Name, arg.Object(); {
		case name != "":
			made.Set(name, arg)
		case other != nil:
			made.Merge(other)
			m.Charge(len(other.Keys()))
		case !arg.IsList() || !edit(made, arg.Items()):
			return m.misused(s, "named values, objects, and lists of [key, value] or [key]", args...)
		default:
			m.Charge(arg.Len())
		}
	}
	m.CheckLength(len(made.Keys()))
	return m.Own(made.Value())
}

func edit(o *value.Object, entries []value.Value) bool {
	for _, entry := range entries {
		switch pair := entry.Items(); {
		case len(pair) == 0 || len(pair) > 2 || !pair[0].IsString():
			return false
		case len(pair) == 1:
			o.Delete(pair[0].Text())
		default:
			o.Set(pair[0].Text(), pair[1])
		}
	}
	return true
}

func hasKey(m *machine, s *site, args []value.Value) value.Value {
	if len(args) != 2 || args[0].Object() == nil || !args[1].IsString() {
		return m.misused(s, "an object and a string", args...)
	}
	_, found := args[0].Object().Get(args[1].Text())
	return value.Bool(found)
}

func isObject(m *machine, s *site, args []value.Value) value.Value {
	if len(args) != 1 {
		return m.misused(s, "one argument", args...)
	}
	return value.Bool(args[0].Object() != nil)
}

// importJSON reads a file of data, once however often it is asked for.
func importJSON(m *machine, s *site, args []value.Value) value.Value {
	name := s.arguments(m, args, []string{"file"}, 1)[0]
	if name.Text() == "" {
		return m.misused(s, "the name of a JSON file", args...)
	}
	file, err := m.host.Data(s.pos, name.Text())
	if err != nil {
		panic(placed(s.pos, err))
	}
	if file == nil {
		return value.Undef()
	}
	v, known := m.imported[file]
	if !known {
		var content any
		if err := json.Unmarshal(file.Text(), &content); err != nil {
			m.warnf(s.pos, "%s is no JSON, so it counts as undef: %v", file.Name, err)
			content = nil
		}
		v = m.fromJSON(content)
		m.imported[file] = v
	}
	return v
}

// fromJSON converts what encoding/json has read. As in OpenSCAD, the keys of an object are sorted.
func (m *machine) fromJSON(content any) value.Value {
	switch content := content.(type) {
	case float64:
		return value.Number(content)
	case bool:
		return value.Bool(content)
	case string:
		return m.Own(value.String(content))
	case []any:
		items := m.Make(len(content))
		for i, item := range content {
			items[i] = m.fromJSON(item)
		}
		return value.List(items)
	case map[string]any:
		made := &value.Object{}
		for _, key := range slices.Sorted(maps.Keys(content)) {
			made.Set(key, m.fromJSON(content[key]))
		}
		return m.Own(made.Value())
	}
	return value.Undef()
}
