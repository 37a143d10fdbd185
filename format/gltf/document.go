package gltf

// The types here mirror glTF's JSON, as far as Hewn reads or writes it. A pointer stands for a value
// whose absence means something other than zero.

type document struct {
	Asset struct {
		Version    string `json:"version"`
		MinVersion string `json:"minVersion,omitempty"`
		Generator  string `json:"generator,omitempty"`
	} `json:"asset"`
	ExtensionsUsed     []string       `json:"extensionsUsed,omitempty"`
	ExtensionsRequired []string       `json:"extensionsRequired,omitempty"`
	Scene              int            `json:"scene"`
	Scenes             []sceneEntry   `json:"scenes,omitempty"`
	Nodes              []node         `json:"nodes,omitempty"`
	Meshes             []meshEntry    `json:"meshes,omitempty"`
	Materials          []surface      `json:"materials,omitempty"`
	Textures           []textureEntry `json:"textures,omitempty"`
	Images             []imageEntry   `json:"images,omitempty"`
	Cameras            []camera       `json:"cameras,omitempty"`
	Skins              []skin         `json:"skins,omitempty"`
	Accessors          []accessor     `json:"accessors,omitempty"`
	BufferViews        []bufferView   `json:"bufferViews,omitempty"`
	Buffers            []buffer       `json:"buffers,omitempty"`
	Extensions         struct {
		Punctual struct {
			Lights []light `json:"lights"`
		} `json:"KHR_lights_punctual"`
	} `json:"extensions,omitzero"`
}

type sceneEntry struct {
	Nodes []int `json:"nodes,omitempty"`
}

type node struct {
	Name        string       `json:"name,omitempty"`
	Children    []int        `json:"children,omitempty"`
	Mesh        *int         `json:"mesh,omitempty"`
	Camera      *int         `json:"camera,omitempty"`
	Skin        *int         `json:"skin,omitempty"`
	Weights     []float64    `json:"weights,omitempty"`
	Matrix      *[16]float64 `json:"matrix,omitempty"`
	Translation [3]float64   `json:"translation,omitzero"`
	Rotation    [4]float64   `json:"rotation,omitzero"`
	Scale       *[3]float64  `json:"scale,omitempty"`
	Extensions  struct {
		Punctual *struct {
			Light int `json:"light"`
		} `json:"KHR_lights_punctual"`
		Instancing *struct {
			Attributes map[string]int `json:"attributes"`
		} `json:"EXT_mesh_gpu_instancing"`
	} `json:"extensions,omitzero"`
}

type skin struct {
	Joints              []int `json:"joints"`
	InverseBindMatrices *int  `json:"inverseBindMatrices"`
}

type meshEntry struct {
	Name       string      `json:"name,omitempty"`
	Primitives []primitive `json:"primitives"`
	Weights    []float64   `json:"weights,omitempty"`
}

// The modes of a primitive that have area.
const (
	modeTriangles = 4
	modeStrip     = 5
	modeFan       = 6
)

type primitive struct {
	Attributes map[string]int   `json:"attributes"`
	Indices    *int             `json:"indices,omitempty"`
	Material   *int             `json:"material,omitempty"`
	Mode       *int             `json:"mode,omitempty"`
	Targets    []map[string]int `json:"targets,omitempty"`
	Extensions struct {
		Draco *dracoPrimitive `json:"KHR_draco_mesh_compression"`
	} `json:"extensions,omitzero"`
}

// surface is a material.
type surface struct {
	Name string `json:"name,omitempty"`
	PBR  struct {
		Color          *[4]float64 `json:"baseColorFactor,omitempty"`
		Texture        *textureUse `json:"baseColorTexture,omitempty"`
		Metallic       *float64    `json:"metallicFactor,omitempty"`
		Roughness      *float64    `json:"roughnessFactor,omitempty"`
		FactorsTexture *textureUse `json:"metallicRoughnessTexture,omitempty"`
	} `json:"pbrMetallicRoughness"`
	Emissive        [3]float64  `json:"emissiveFactor,omitzero"`
	EmissiveTexture *textureUse `json:"emissiveTexture,omitempty"`
	AlphaMode       string      `json:"alphaMode,omitempty"`
	Extensions      struct {
		Transmission struct {
			Factor float64 `json:"transmissionFactor"`
		} `json:"KHR_materials_transmission,omitzero"`
		Volume struct {
			Thickness float64     `json:"thicknessFactor"`
			Distance  float64     `json:"attenuationDistance,omitempty"`
			Color     *[3]float64 `json:"attenuationColor,omitempty"`
		} `json:"KHR_materials_volume,omitzero"`
		IOR struct {
			Value float64 `json:"ior"`
		} `json:"KHR_materials_ior,omitzero"`
		Specular struct {
			Factor *float64 `json:"specularFactor"`
		} `json:"KHR_materials_specular,omitzero"`
		Emissive struct {
			Strength *float64 `json:"emissiveStrength"`
		} `json:"KHR_materials_emissive_strength,omitzero"`
		Unlit  *struct{} `json:"KHR_materials_unlit,omitempty"`
		Glossy *struct {
			Color      *[4]float64 `json:"diffuseFactor"`
			Texture    *textureUse `json:"diffuseTexture"`
			Glossiness *float64    `json:"glossinessFactor"`
			Map        *textureUse `json:"specularGlossinessTexture"`
		} `json:"KHR_materials_pbrSpecularGlossiness,omitempty"`
	} `json:"extensions,omitzero"`
}

type textureUse struct {
	Index      int `json:"index"`
	TexCoord   int `json:"texCoord,omitempty"`
	Extensions struct {
		Transform struct {
			Offset   [2]float64  `json:"offset"`
			Rotation float64     `json:"rotation"`
			Scale    *[2]float64 `json:"scale"`
			TexCoord *int        `json:"texCoord"`
		} `json:"KHR_texture_transform"`
	} `json:"extensions,omitzero"`
}

type textureEntry struct {
	Source     *int `json:"source,omitempty"`
	Extensions struct {
		WebP struct {
			Source *int `json:"source"`
		} `json:"EXT_texture_webp"`
		KTX2 struct {
			Source *int `json:"source"`
		} `json:"KHR_texture_basisu"`
	} `json:"extensions,omitzero"`
}

type imageEntry struct {
	URI        string `json:"uri,omitempty"`
	BufferView *int   `json:"bufferView,omitempty"`
	MimeType   string `json:"mimeType,omitempty"`
}

type camera struct {
	Perspective *struct {
		YFOV float64 `json:"yfov"`
	} `json:"perspective"`
	Orthographic *struct {
		YMag float64 `json:"ymag"`
	} `json:"orthographic"`
}

type light struct {
	Type      string      `json:"type"`
	Color     *[3]float64 `json:"color"`
	Intensity *float64    `json:"intensity"`
}

// The types of an accessor's components.
const (
	typeInt8    = 5120
	typeUint8   = 5121
	typeInt16   = 5122
	typeUint16  = 5123
	typeUint32  = 5125
	typeFloat32 = 5126
)

// span is where an accessor's values start.
type span struct {
	BufferView *int  `json:"bufferView,omitempty"`
	ByteOffset int64 `json:"byteOffset,omitempty"`
}

type accessor struct {
	span
	ComponentType int       `json:"componentType"`
	Normalized    bool      `json:"normalized,omitempty"`
	Count         int64     `json:"count"`
	Type          string    `json:"type"`
	Min           []float64 `json:"min,omitempty"`
	Max           []float64 `json:"max,omitempty"`
	Sparse        *struct {
		Count   int64 `json:"count"`
		Indices struct {
			span
			ComponentType int `json:"componentType"`
		} `json:"indices"`
		Values span `json:"values"`
	} `json:"sparse,omitempty"`
}

// What a buffer view is for.
const (
	targetVertices = 34962
	targetIndices  = 34963
)

type bufferView struct {
	Buffer     int   `json:"buffer"`
	ByteOffset int64 `json:"byteOffset,omitempty"`
	ByteLength int64 `json:"byteLength"`
	ByteStride int64 `json:"byteStride,omitempty"`
	Target     int   `json:"target,omitempty"`
	Extensions struct {
		Meshopt        *meshoptView `json:"EXT_meshopt_compression"`
		KhronosMeshopt *meshoptView `json:"KHR_meshopt_compression"`
	} `json:"extensions,omitzero"`
}

type buffer struct {
	ByteLength int64  `json:"byteLength"`
	URI        string `json:"uri,omitempty"`
}

// or returns what p points at, or the default.
func or[T any](p *T, otherwise T) T {
	if p == nil {
		return otherwise
	}
	return *p
}
