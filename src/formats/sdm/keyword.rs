//! The keywords in both languages, and where each may stand.

use crate::formats::Keywords;

/// Which of SDM's four files a text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Objects and their geometry.
    #[doc(alias = "Bdd")]
    Database,
    /// Materials that databases share.
    #[doc(alias = "Mat")]
    Materials,
    /// The picture file of each texture pattern.
    #[doc(alias = "Mtf")]
    Patterns,
    /// The database of each object that can be instanced.
    #[doc(alias = "Obj")]
    Library,
}

impl Kind {
    pub(super) const ALL: [Self; 4] =
        [Self::Database, Self::Materials, Self::Patterns, Self::Library];

    /// The word for it in a file's first line.
    pub(super) fn code(self) -> &'static str {
        match self {
            Self::Database => "Bdd",
            Self::Materials => "Mat",
            Self::Patterns => "Mtf",
            Self::Library => "Obj",
        }
    }

    /// The extension that we write. A library's is not `obj`, which Wavefront has.
    pub(super) fn extension(self) -> &'static str {
        match self {
            Self::Database => "bdd",
            Self::Materials => "mat",
            Self::Patterns => "mtf",
            Self::Library => "cbo",
        }
    }

    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Database => "database",
            Self::Materials => "material file",
            Self::Patterns => "pattern file",
            Self::Library => "object library",
        }
    }
}

/// Where a keyword stands, which decides what spellings such as `<TEXTURE>` mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    /// It opens a section of this file.
    File(Kind),
    /// It is a field in the entries of this section.
    Section(Keyword),
}

const DATABASE: Scope = Scope::File(Kind::Database);
const MATERIAL_FILE: Scope = Scope::File(Kind::Materials);
const PATTERN_FILE: Scope = Scope::File(Kind::Patterns);
const LIBRARY_FILE: Scope = Scope::File(Kind::Library);
const VERTEX: Scope = Scope::Section(Keyword::VertexAttributes);
const FACE: Scope = Scope::Section(Keyword::FaceAttributes);
const PLACEMENT: Scope = Scope::Section(Keyword::Placements);
const MATERIAL: Scope = Scope::Section(Keyword::Materials);
const PATTERN: Scope = Scope::Section(Keyword::Patterns);
const LIBRARY: Scope = Scope::Section(Keyword::Library);

struct Row {
    keyword: Keyword,
    french: &'static str,
    english: &'static str,
    /// What messages call it or, for a section of rows, one row.
    noun: &'static str,
    scopes: &'static [Scope],
}

macro_rules! keywords {
    ($($name:ident $french:literal $english:literal $noun:literal $scopes:tt)*) => {
        /// A keyword, whatever its language.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Keyword { $($name),* }

        const TABLE: &[Row] = &[$(Row {
            keyword: Keyword::$name,
            french: $french,
            english: $english,
            noun: $noun,
            scopes: &$scopes,
        }),*];
    };
}

keywords! {
    Group            "<GROUPE>"           "<GROUP>"             "group"             [FACE]
    FaceMaterial     "<CODMATFACE>"       "<POLY_REF_ATTR>"     "external material" [FACE]
    InternalMaterial "<CODMATINT>"        "<INT_REF_ATTR>"      "internal material" [FACE, VERTEX]
    Type             "<TYPE>"             "<TYPE>"              "type"              [FACE]
    Shading          "<OMBRAGE>"          "<SHADING>"           "shading"           [FACE]
    Aspect           "<ASPECT>"           "<ASPECT>"            "aspect"            [FACE]
    Projection       "<TEXTURE>"          "<TEXTURE>"           "projection"        [FACE]
    Effect           "<EXPLOITATION>"     "<EFFECT>"            "effect"            [FACE]
    ViewMode         "<MODE_VISU>"        "<VIS_MOD>"           "view mode"         [FACE]
    Transparency     "<TRANSPARENCE>"     "<TRANSPARENCY>"      "transparency"      [FACE]
    User             "<UTILISATEUR>"      "<USER>"              "user value"        [FACE]
    FaceMatrix       "<MATRICETEX>"       "<TEXMATRIX>"         "texture matrix"    [FACE]
    FaceAntialiased  "<ANTIALIASSEE>"     "<ANTIALIASSED>"      "antialiasing"      [FACE]
    VertexMaterial   "<CODMAT>"           "<ATTR_REF>"          "external material" [VERTEX]

    Header           "Oktal Fichier"      "Oktal File"          "header"            []
    LibraryFile      "<NOM_BO>"           "<BO_NAM>"            "library name"      [DATABASE]
    MaterialFile     "<NOM_MATER>"        "<MATER_NAM>"         "material file name" [DATABASE]
    Object           "<OBJET>"            "<OBJECT>"            "object"            [DATABASE]
    Instance         "<APPELBO>"          "<INSTANCE>"          "instance"          [DATABASE]
    Id               "<ID>"               "<ID>"                "library object"    [DATABASE]
    Levels           "<NIVDETAIL>"        "<LOD>"               "level of detail"   [DATABASE]
    Parts            "<ARTICULATION>"     "<SUB_OBJECT>"        "sub-object"        [DATABASE]
    Shaded           "<TYPELUM>"          "<SHADED>"            "shading flag"      [DATABASE]
    Textured         "<TYPETEX>"          "<TEXTURE>"           "texture flag"      [DATABASE]
    Ordered          "<TYPETRI>"          "<ORDERED>"           "sorting flag"      [DATABASE]
    Antialiased      "<TYPEANTIALISEE>"   "<ANTIALISED TYP>"    "antialiasing flag" [DATABASE]
    MaterialSource   "<REFMAT>"           "<ATTR_FLAG>"         "material flag"     [DATABASE]
    Faces            "<FACE>"             "<POLYGON>"           "face"              [DATABASE]
    Vertices         "<SOMMET>"           "<VERTEX>"            "vertex"            [DATABASE]
    Normals          "<NORMALE>"          "<POLY_NORMAL>"       "face normal"       [DATABASE]
    Luminance        "<LUMINANCE>"        "<LUMINANCE>"         "shading of face"   [DATABASE]
    Vectors          "<VECTEUR>"          "<VERT_NORMAL>"       "vertex normal"     [DATABASE]
    Priorities       "<PRIORITE>"         "<PRIORITY>"          "priority of face"  [DATABASE]
    VertexAttributes "<ASPECT_SOMMET>"    "<VERT_ATTR>"         "attributes of vertex" [DATABASE]
    FaceAttributes   "<ASPECT_FACE>"      "<POLY_ATTR>"         "attributes of face" [DATABASE]
    Matrices         "<MATRICE>"          "<MATRIX>"            "texture matrix"    [DATABASE]
    Placements       "<POSITION>"         "<PLACEMENT>"         "placement"         [DATABASE]
    Data             "<DONNEES>"          "<DATA>"              "extension"         [DATABASE]
    EndData          "<FIN_DONNEES>"      "<END_DATA>"          "end of extension"  [DATABASE]

    Translation      "<TRANSLATION>"      "<TRANSLATION>"       "translation"       [PLACEMENT]
    Rotation         "<ROTATION>"         "<ROTATION>"          "rotation"          [PLACEMENT]
    Scale            "<ECHELLE>"          "<SCALE>"             "scale"             [PLACEMENT]
    Matrix           "<MAT_POSITION>"     "<PLACEMENT_SCALE>"   "matrix"            [PLACEMENT]

    PatternFile      "<NOM_MOTIF>"        "<MOTIF_NAM>"         "pattern file name" [MATERIAL_FILE]
    Materials        "<MATERIAU>"         "<ATTRIBUTE>"         "material" [DATABASE, MATERIAL_FILE]
    Name             "<NOM>"              "<NAME>"              "name" [MATERIAL, PATTERN, LIBRARY]
    Colour           "<COULEUR>"          "<COLOR>"             "colour"            [MATERIAL]
    Ambient          "<COUL_AMBIANTE>"    "<AMBIANT_COLOR>"     "ambient colour"    [MATERIAL]
    Emissive         "<COUL_EMISSIVE>"    "<EMISSIVE_COLOR>"    "emissive colour"   [MATERIAL]
    Specular         "<COUL_SPECULAIRE>"  "<SPECULAR_COLOR>"    "specular colour"   [MATERIAL]
    Shininess        "<TAUX_REFLEXION>"   "<SHININESS>"         "shininess"         [MATERIAL]
    Alpha            "<TRANSMATER>"       "<ALPHA>"             "transparency"      [MATERIAL]
    Pattern          "<CODMOTIF>"         "<MOTIF_REF>"         "pattern"           [MATERIAL]
    Hardness         "<DURETE>"           "<HARDNESS>"          "hardness"          [MATERIAL]
    Thermal          "<CODTHERM>"         "<THERM_REF>"         "thermal code"      [MATERIAL]
    Density          "<DENSITE>"          "<DENSITY>"           "density"           [MATERIAL]

    Patterns         "<MOTIF>"            "<PATTERN>"           "pattern"           [PATTERN_FILE]
    PictureFile      "<NOM_MOTIF>"        "<MOTIF_NAM>"         "picture"           [PATTERN]
    Size             "<DIMENSION>"        "<SIZE>"              "size"              [PATTERN]
    WrapU            "<MODETEX_U>"        "<MODETEX_S>"         "mode along U"      [PATTERN]
    WrapV            "<MODETEX_V>"        "<MODETEX_T>"         "mode along V"      [PATTERN]
    Quality          "<QUALITE_TEXTURE>"  "<TEXTURE_QUALITY>"   "quality"           [PATTERN]

    Library          "<OBJETS>"           "<OBJECTS>"           "library object"    [LIBRARY_FILE]
    ObjectFile       "<NOM_OBJET>"        "<OBJECT_NAM>"        "database"          [LIBRARY]
    SimpleObjectFile "<NOM_OBJET_SIMPLE>" "<SIMPLE_OBJECT_NAM>" "simple database"   [LIBRARY]
}

/// The specification's slips, and the spellings that it may have meant.
const OTHER_SPELLINGS: &[(&str, Keyword)] = &[
    ("<MAT_POSITON>", Keyword::Matrix),
    ("<ANTIALISED_TYP>", Keyword::Antialiased),
    ("<ANTIALIASED_TYP>", Keyword::Antialiased),
    ("<TYPEANTIALIASEE>", Keyword::Antialiased),
    ("<TYPEANTIALIASSEE>", Keyword::Antialiased),
    ("<ANTIALIASEE>", Keyword::FaceAntialiased),
    ("<ANTIALIASED>", Keyword::FaceAntialiased),
    ("<AMBIENT_COLOR>", Keyword::Ambient),
];

impl Keyword {
    /// What `tag`, with its brackets and in any letter case, means in `scope`.
    pub(super) fn find(tag: &str, scope: Scope) -> Option<Self> {
        let is = |spelling: &str| spelling.eq_ignore_ascii_case(tag);
        let usual = TABLE.iter().filter(|row| is(row.french) || is(row.english));
        let other = OTHER_SPELLINGS.iter().filter(|other| is(other.0)).map(|other| other.1.row());
        usual.chain(other).find(|row| row.scopes.contains(&scope)).map(|row| row.keyword)
    }

    fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }

    pub(super) fn spelling(self, language: Keywords) -> &'static str {
        match language {
            Keywords::French => self.row().french,
            Keywords::English => self.row().english,
        }
    }

    pub(super) fn noun(self) -> &'static str {
        self.row().noun
    }

    /// Whether this section holds numbered entries of fields, rather than rows of numbers.
    pub(super) fn has_entries(self) -> bool {
        [VERTEX, FACE, PLACEMENT, MATERIAL, PATTERN, LIBRARY].contains(&Scope::Section(self))
    }

    /// Whether the sections after this one belong to it.
    pub(super) fn starts_object(self) -> bool {
        matches!(self, Self::Object | Self::Instance)
    }
}
