// Each point has a share in three surfaces: the two endocardia and the epicardium. Each pair of
// them bounds a wall (the two free walls and the septum), through which the angles vary linearly.
// Where walls meet, their axes are averaged as tensors, which have no sign. Unlike interpolating
// whole frames, that lets the fibres turn by any angle across a wall without a jump.
#include "anatomy/ldrb.h"

#include "anatomy/fibres.h"
#include "fem/nodes.h"
#include "fem/simplex.h"

// The three shares, which sum to 1, and a function that rises from the apex to the base.
enum { RISE = SURFACE_EPI + 1, POTENTIALS };

// Gradients are averaged at the nodes: that smooths them, and gives one to an element whose corners
// all lie on the same surface.
typedef struct {
    double *values;
    Vec3 *gradients;
} Potential;

typedef struct {
    double value;
    Vec3 gradient;
} Slope;

static Slope at_centroid(const Potential *potential, const Index *nodes) {
    Slope slope = {0};
    for (int c = 0; c < MAX_CORNERS; c++) {
        slope.value += potential->values[nodes[c]] / MAX_CORNERS;
        slope.gradient =
            vec3_add(slope.gradient, vec3_scale(1.0 / MAX_CORNERS, potential->gradients[nodes[c]]));
    }
    return slope;
}

typedef struct {
    HeartSurface inner, outer;
    double helix[2], sheet[2]; // on each of them, in degrees
} Wall;

typedef struct {
    Vec3 fibre, sheet;
    double weight;
} Vote;

static Vote wall_vote(const Wall *wall, const Slope slopes[POTENTIALS]) {
    const Slope inner = slopes[wall->inner], outer = slopes[wall->outer];
    if (inner.value * outer.value == 0)
        return (Vote){0};
    const double across = outer.value / (inner.value + outer.value);
    const Vec3 outward =
        vec3_sub(vec3_scale(inner.value, outer.gradient), vec3_scale(outer.value, inner.gradient));
    FibreFrame local; // through the wall, towards the base, and clockwise seen from the base
    if (!frame_complete(3, outward, slopes[RISE].gradient, &local))
        return (Vote){0};
    const double helix = DEGREE * (wall->helix[0] + across * (wall->helix[1] - wall->helix[0]));
    const double sheet = DEGREE * (wall->sheet[0] + across * (wall->sheet[1] - wall->sheet[0]));
    const Vec3 fibre =
        vec3_sub(vec3_scale(sin(helix), local.axes[1]), vec3_scale(cos(helix), local.axes[2]));
    const Vec3 cross_fibre = vec3_cross(local.axes[0], fibre);
    return (Vote){
        fibre, vec3_add(vec3_scale(cos(sheet), local.axes[0]), vec3_scale(sin(sheet), cross_fibre)),
        inner.value * outer.value};
}

// The main axis of a tensor, by the power method from a good guess. It need not converge: where
// it is slow, the tensor has no clear axis.
static Vec3 main_axis(const Tensor *tensor, Vec3 guess) {
    for (int k = 0; k < 12; k++)
        guess = tensor_apply(tensor, guess);
    return vec3_unit(guess);
}

static FibreFrame blend(const Vote *votes, int count) {
    const Vote *heaviest = votes;
    for (int w = 1; w < count; w++)
        heaviest = votes[w].weight > heaviest->weight ? &votes[w] : heaviest;
    Tensor fibres = {0}, sheets = {0};
    for (int w = 0; w < count && heaviest->weight > 0; w++) {
        tensor_add_axis(&fibres, votes[w].weight / heaviest->weight, votes[w].fibre);
        tensor_add_axis(&sheets, votes[w].weight / heaviest->weight, votes[w].sheet);
    }
    // A piece of muscle that touches no labelled surface has no direction of its own.
    FibreFrame frame = {{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};
    frame_complete(3, main_axis(&fibres, heaviest->fibre), main_axis(&sheets, heaviest->sheet),
                   &frame);
    return frame;
}

static FibreFrame element_frame(const FibreOptions *angles, const Potential potentials[POTENTIALS],
                                const Index *nodes, double edge) {
    const double helix = angles->helix_endo, sheet = angles->sheet_endo;
    // Seen from the left ventricle, the angles of the right endocardium change sign.
    const Wall walls[] = {
        {SURFACE_LV_ENDO, SURFACE_EPI, {helix, angles->helix_epi}, {sheet, angles->sheet_epi}},
        {SURFACE_RV_ENDO, SURFACE_EPI, {helix, angles->helix_epi}, {sheet, angles->sheet_epi}},
        {SURFACE_LV_ENDO, SURFACE_RV_ENDO, {helix, -helix}, {sheet, -sheet}},
    };
    Slope slopes[POTENTIALS];
    for (int p = 0; p < POTENTIALS; p++) {
        slopes[p] = at_centroid(&potentials[p], nodes);
        // An element that lies flat on one surface still belongs to the wall behind it.
        slopes[p].value += 1e-3 * edge * vec3_norm(slopes[p].gradient);
    }
    Vote votes[LENGTH(walls)];
    for (int w = 0; w < LENGTH(walls); w++)
        votes[w] = wall_vote(&walls[w], slopes);
    return blend(votes, LENGTH(walls));
}

Status ldrb_lay(Arena *scratch, const FibreOptions *settings, const Laplace *laplace,
                Report *report, Anatomy *anatomy) {
    const LocalMesh *local_mesh = laplace->space->local_mesh;
    const Ventricles *ventricles = anatomy->ventricles;
    TRY(ventricles_require_axes(anatomy, local_mesh, "fibres.rule = ldrb", settings->origin,
                                report));
    Potential potentials[POTENTIALS];
    for (int p = 0; p < POTENTIALS; p++)
        potentials[p].values = nodes_filled(scratch, local_mesh, 0);
    bool *fixed = NEW(scratch, bool, local_mesh->mesh.node_count);
    for (Index node = 0; node < local_mesh->mesh.node_count; node++) {
        const Coordinates *place = &anatomy->nodes[node];
        potentials[SURFACE_LV_ENDO].values[node] = (1 - place->depth) * (1 - place->side);
        potentials[SURFACE_RV_ENDO].values[node] = (1 - place->depth) * place->side;
        potentials[SURFACE_EPI].values[node] = place->depth;
        potentials[RISE].values[node] = ventricles->on[SURFACE_BASE][node];
        fixed[node] = ventricles->on[SURFACE_BASE][node] ||
                      vec3_distance(place->position, ventricles->apex) == 0 ||
                      vec3_distance(place->position, ventricles->tip) == 0;
    }
    TRY(laplace_solve(scratch, laplace, fixed, potentials[RISE].values, report));
    for (int p = 0; p < POTENTIALS; p++)
        potentials[p].gradients =
            nodes_gradient(scratch, local_mesh, ventricles->layout, potentials[p].values);
    for (Index element = 0; element < local_mesh->mesh.element_count; element++)
        if (local_mesh->materials[element] == MATERIAL_HEART)
            anatomy->frames[element] =
                element_frame(settings, potentials, mesh_element(&local_mesh->mesh, element),
                              local_mesh->scale * local_mesh->whole.heart_edge);
    return STATUS_OK;
}
