package material

import (
	"maps"
	"slices"
)

func metal(color Color, roughness float64) Material {
	return Material{Color: color, Metallic: 1, Roughness: roughness, Specular: 1, IOR: 1.5}
}

func dielectric(color Color, roughness float64, pattern Pattern) Material {
	return Material{Color: color, Roughness: roughness, Specular: 1, IOR: 1.5, Pattern: pattern}
}

func glass(ior, roughness float64) Material {
	return Material{Color: Gray(1), Roughness: roughness, Specular: 1, IOR: ior, Transmission: 1}
}

var named = map[string]Material{
	"aluminium":     metal(RGB(0.91, 0.92, 0.92), 0.38),
	"brass":         metal(RGB(0.89, 0.68, 0.3), 0.27),
	"bronze":        metal(RGB(0.55, 0.35, 0.18), 0.36),
	"chrome":        metal(RGB(0.66, 0.67, 0.68), 0.06),
	"copper":        metal(RGB(0.93, 0.54, 0.38), 0.28),
	"gold":          metal(RGB(1, 0.74, 0.3), 0.2),
	"iron":          metal(RGB(0.24, 0.24, 0.25), 0.52),
	"mirror":        metal(Gray(0.95), 0),
	"silver":        metal(RGB(0.96, 0.95, 0.92), 0.16),
	"steel":         metal(RGB(0.56, 0.58, 0.61), 0.3),
	"glass":         glass(1.5, 0),
	"frosted-glass": glass(1.5, 0.3),
	"water":         glass(1.33, 0),
	"diamond":       glass(2.42, 0),
	"clay":          {Color: RGB(0.62, 0.33, 0.2), Roughness: 1, IOR: 1.5},
	"matte":         {Color: Gray(0.7), Roughness: 1, IOR: 1.5},
	"plastic":       dielectric(RGB(0.8, 0.16, 0.04), 0.3, Pattern{}),
	"porcelain":     dielectric(RGB(0.86, 0.85, 0.82), 0.08, Pattern{}),
	"rubber":        dielectric(Gray(0.025), 0.65, Pattern{}),
	"wood":          dielectric(RGB(0.62, 0.36, 0.15), 0.42, Pattern{Kind: Wood, Color: RGB(0.26, 0.11, 0.04)}),
	"marble":        dielectric(RGB(0.85, 0.84, 0.8), 0.14, Pattern{Kind: Marble, Color: RGB(0.13, 0.15, 0.18)}),
	"granite":       dielectric(RGB(0.52, 0.46, 0.43), 0.3, Pattern{Kind: Granite, Color: RGB(0.04, 0.04, 0.045)}),
}

// Named returns a new copy of a stock material, such as "steel", "glass" or "wood", or nil if there is
// none of that name.
func Named(name string) *Material {
	if name == "aluminum" {
		name = "aluminium"
	}
	m, ok := named[name]
	if !ok {
		return nil
	}
	m.Name = name
	return &m
}

// Names returns the names that [Named] knows, in order.
func Names() []string { return slices.Sorted(maps.Keys(named)) }
