package obj

import (
	"errors"
	"io/fs"
	"math"
	"path"
	"strings"

	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/file/texture"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/material"
)

// mention is a name on a line of the OBJ.
type mention struct {
	name string
	line int
}

// library hands out materials by name while the OBJ is read, and fills them in afterwards, since
// "mtllib" may come after "usemtl".
type library struct {
	file        *input.File
	files, uses []mention
	referred    map[string]bool // by what follows "mtllib"
	loaded      map[string]bool // by path
	used        map[string]*material.Material
	defined     map[string]*definition // by name, and by name in lower case
	textures    texture.Cache
}

// definition is a material as an MTL states it.
type definition struct {
	material.Material
	file                           *input.File
	texture                        mention
	hasColor, hasAlpha, isPhysical bool
	filter                         float64
}

func newLibrary(file *input.File) library {
	return library{
		file: file, referred: map[string]bool{}, loaded: map[string]bool{}, used: map[string]*material.Material{},
		defined: map[string]*definition{}, textures: texture.Cache{},
	}
}

func (l *library) refer(names string, line int) {
	if names != "" && !l.referred[names] {
		l.referred[names], l.files = true, append(l.files, mention{names, line})
	}
}

func (l *library) use(name string, line int) *material.Material {
	if name == "" || name == "(null)" {
		return nil
	}
	if l.used[name] == nil {
		l.used[name], l.uses = &material.Material{}, append(l.uses, mention{name, line})
	}
	return l.used[name]
}

// load reads the libraries, and returns the materials that none of them defines.
func (l *library) load() (missing map[*material.Material]bool, err error) {
	complete := len(l.files) > 0
	for _, m := range l.files {
		if err := l.readFiles(m.name); input.IsFatal(err) {
			return nil, l.file.Errorf(m.line, 0, "%w", err)
		} else if err != nil {
			complete = false
			l.file.Warnf(m.line, 0, "materials are left out: %w", err)
		}
	}
	missing = map[*material.Material]bool{}
	for _, use := range l.uses {
		d := l.defined[use.name]
		if d == nil {
			d = l.defined[strings.ToLower(use.name)]
		}
		if d == nil {
			missing[l.used[use.name]] = true
			if complete {
				l.file.Warnf(use.line, 0, "the material %s is not defined", input.Quote(use.name))
			}
		} else if *l.used[use.name], err = d.finish(l.textures); err != nil {
			return nil, err
		}
	}
	return missing, nil
}

// readFiles reads what follows "mtllib": one name that may hold spaces, or else several. If the pair
// of files has been renamed, the MTL is found under the OBJ's own name.
func (l *library) readFiles(names string) error {
	failure := l.read(strings.Trim(names, `"`))
	if !errors.Is(failure, fs.ErrNotExist) {
		return failure
	}
	several := strings.Fields(names)
	if len(several) > 1 && input.Ending(several[0]) == ".mtl" {
		failure = nil
		for _, name := range several {
			if err := l.read(name); failure == nil {
				failure = err
			}
		}
		return failure
	}
	own := path.Base(l.file.Path())
	if l.file.Path() != "" && l.read(strings.TrimSuffix(own, path.Ext(own))+".mtl") == nil {
		return nil
	}
	return failure
}

func (l *library) read(name string) error {
	file, err := l.file.OpenAsset(name)
	if err != nil {
		return err
	}
	if l.loaded[file.Path()] {
		return nil
	}
	l.loaded[file.Path()] = true
	s := meshio.NewScanner(file, file.Text())
	d := &definition{}
	for ; s.Running() && s.Advance(); s.EndLine() {
		keyword := strings.ToLower(string(s.Word()))
		if keyword != "newmtl" {
			d.set(keyword, s)
			continue
		}
		d = &definition{Material: *material.New(material.FromSRGB(0.8, 0.8, 0.8)), file: file}
		d.Name = s.Rest()
		l.defined[d.Name] = d
		if l.defined[strings.ToLower(d.Name)] == nil {
			l.defined[strings.ToLower(d.Name)] = d
		}
	}
	return s.Err
}

// set reads one statement. Those that are unknown, or hold no numbers where they should, have no effect.
func (d *definition) set(keyword string, s *meshio.Scanner) {
	if keyword == "map_kd" {
		d.texture = mention{textureName(s), s.Line()}
		return
	}
	x, ok := s.TryFloat()
	if !ok {
		return
	}
	x = max(x, 0)
	rgb, share := material.Gray(x), min(x, 1)
	if g, ok := s.TryFloat(); ok {
		b, _ := s.TryFloat()
		rgb.G, rgb.B = max(g, 0), max(b, 0)
	}
	switch keyword {
	case "kd":
		d.Color, d.hasColor = material.FromSRGB(share, min(rgb.G, 1), min(rgb.B, 1)), rgb != material.Color{}
	case "ks":
		d.Specular = min(1, 2*max(rgb.R, rgb.G, rgb.B))
	case "ke":
		d.Emission = rgb
	case "ns":
		if !d.isPhysical {
			d.Roughness = math.Pow(2/(x+2), 0.25) // the same width of highlight as Blinn-Phong's
		}
	case "ni":
		if x > 1 { // 1 is what exporters write for an opaque surface
			d.IOR = x
		}
	case "d":
		d.Transparency, d.hasAlpha = 1-share, true
	case "tr":
		if !d.hasAlpha && x < 1 { // some exporters mean opaque by 1
			d.Transparency = x
		}
	case "tf":
		d.filter = min(1, (rgb.R+rgb.G+rgb.B)/3)
	case "pr":
		d.Roughness, d.isPhysical = share, true
	case "pm":
		d.Metallic = share
	}
}

// textureName skips options such as "-s 1 1 1" and returns the file's name, which may hold spaces.
func textureName(s *meshio.Scanner) string {
	for {
		start := s.Pos
		switch strings.ToLower(string(s.Word())) {
		case "-blendu", "-blendv", "-cc", "-clamp", "-imfchan", "-texres", "-type", "-bm", "-boost", "-colorspace":
			s.Word()
		case "-mm", "-o", "-s", "-t":
			for range 3 {
				s.TryFloat()
			}
		default:
			s.Pos = start
			return strings.Trim(s.Rest(), `"`)
		}
	}
}

func (d *definition) finish(textures texture.Cache) (m material.Material, err error) {
	m = d.Material
	if d.isPhysical { // older exporters write "Tf 1 1 1" on everything
		m.Transmission = d.filter
	}
	if d.texture.name != "" {
		m.Texture, err = textures.Load(d.file, d.texture.line, d.texture.name)
	}
	if m.Texture != nil && !d.hasColor {
		m.Color = material.Gray(1)
	}
	return m, err
}
