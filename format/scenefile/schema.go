package scenefile

import (
	"encoding/json"
	"slices"
	"strings"
)

// form lists the keys of one kind of mapping. The reader checks files against it, and the JSON Schema
// is written from it.
type form struct {
	name string // with its article, for messages
	keys []key
}

// key is one key of a form.
type key struct {
	name     string
	value    *schema
	doc      string
	required bool
}

func required(name string, value *schema, doc string) key { return key{name, value, doc, true} }
func optional(name string, value *schema, doc string) key { return key{name, value, doc, false} }

func (f *form) names() []string {
	names := make([]string, len(f.keys))
	for i, k := range f.keys {
		names[i] = k.name
	}
	return names
}

// schema is the part of JSON Schema that describes scene files.
type schema struct {
	Dialect       string             `json:"$schema,omitempty"`
	Title         string             `json:"title,omitempty"`
	Description   string             `json:"description,omitempty"`
	Ref           string             `json:"$ref,omitempty"`
	Type          string             `json:"type,omitempty"`
	Enum          []string           `json:"enum,omitempty"`
	Pattern       string             `json:"pattern,omitempty"`
	Minimum       *float64           `json:"minimum,omitempty"`
	Maximum       *float64           `json:"maximum,omitempty"`
	Items         *schema            `json:"items,omitempty"`
	MinItems      int                `json:"minItems,omitempty"`
	MaxItems      int                `json:"maxItems,omitempty"`
	Properties    map[string]*schema `json:"properties,omitempty"`
	Required      []string           `json:"required,omitempty"`
	Additional    json.RawMessage    `json:"additionalProperties,omitempty"`
	MinProperties int                `json:"minProperties,omitempty"`
	MaxProperties int                `json:"maxProperties,omitempty"`
	AnyOf         []*schema          `json:"anyOf,omitempty"`
	OneOf         []*schema          `json:"oneOf,omitempty"`
	Defs          map[string]*schema `json:"$defs,omitempty"`
}

// The values that many keys take.
var (
	aText     = &schema{Type: "string"}
	aBoolean  = &schema{Type: "boolean"}
	aNumber   = &schema{Type: "number"}
	aLength   = &schema{Type: "number", Minimum: new(0.0)}
	aCount    = &schema{Type: "integer", Minimum: new(1.0)}
	aShare    = aRange(0, 1)
	aVector   = &schema{Ref: "#/$defs/vector"}
	aColor    = &schema{Ref: "#/$defs/color"}
	aShape    = &schema{Ref: "#/$defs/shape"}
	aMaterial = &schema{Ref: "#/$defs/material"}
)

func aRange(least, greatest float64) *schema {
	return &schema{Type: "number", Minimum: &least, Maximum: &greatest}
}
func aWord(known []string) *schema      { return &schema{Type: "string", Enum: known} }
func listOf(item *schema) *schema       { return &schema{Type: "array", Items: item} }
func either(choices ...*schema) *schema { return &schema{AnyOf: choices} }

func tupleOf(count int, item *schema) *schema {
	return &schema{Type: "array", Items: item, MinItems: count, MaxItems: count}
}

func namedOf(value *schema) *schema {
	return &schema{Type: "object", Additional: json.RawMessage(`{"$ref": "` + value.Ref + `"}`)}
}

func (f *form) schema() *schema {
	s := &schema{Type: "object", Properties: map[string]*schema{}, Additional: json.RawMessage("false")}
	for _, k := range f.keys {
		value := *k.value
		value.Description = k.doc
		s.Properties[k.name] = &value
		if k.required {
			s.Required = append(s.Required, k.name)
		}
	}
	return s
}

// choiceSchema is the schema of a mapping that has just one of the form's keys.
func (f *form) choiceSchema() *schema {
	s := f.schema()
	s.MinProperties, s.MaxProperties = 1, 1
	return s
}

// Schema returns the JSON Schema of scene files, with which an editor completes and checks them.
func Schema() []byte {
	root := sceneForm.schema()
	root.Dialect, root.Title = "https://json-schema.org/draft/2020-12/schema", "Hewn scene"
	shape, object := shapeGrammar.shapeForm.schema(), shapeGrammar.objectForm.schema()
	names := shapeGrammar.shapeNames()
	for _, name := range names {
		shape.OneOf = append(shape.OneOf, &schema{Required: []string{name}})
	}
	object.OneOf = shape.OneOf
	for name := range shape.Properties {
		object.Properties[name] = &schema{Ref: "#/$defs/shape/properties/" + name}
	}
	root.Defs = map[string]*schema{
		"vector": tupleOf(3, aNumber),
		"color":  either(tupleOf(3, aLength), aLength, &schema{Type: "string", Pattern: "^#([0-9a-fA-F]{3}){1,2}$"}),
		"shape":  shape, "object": object, "material": materialForm.schema(), "profile": profileSchema(),
	}
	text, _ := json.MarshalIndent(root, "", "  ") // a schema holds nothing that JSON cannot
	return append(text, '\n')
}

func sortedForm(name string, keys []key) form {
	return form{name, slices.SortedFunc(slices.Values(keys), func(a, b key) int { return strings.Compare(a.name, b.name) })}
}
