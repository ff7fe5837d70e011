#include "motif/enzymes.h"

/* Recognition sites, 5' to 3'. The tests compare them with Biopython's copy of REBASE. */
static const struct enzyme enzymes[] = {
    {"AatII", "GACGTC"},       {"Acc65I", "GGTACC"},    {"AccI", "GTMKAC"},
    {"AciI", "CCGC"},          {"AclI", "AACGTT"},      {"AfeI", "AGCGCT"},
    {"AflII", "CTTAAG"},       {"AflIII", "ACRYGT"},    {"AgeI", "ACCGGT"},
    {"AhdI", "GACNNNNNGTC"},   {"AleI", "CACNNNNGTG"},  {"AluI", "AGCT"},
    {"AlwNI", "CAGNNNCTG"},    {"ApaI", "GGGCCC"},      {"ApaLI", "GTGCAC"},
    {"ApeKI", "GCWGC"},        {"ApoI", "RAATTY"},      {"AscI", "GGCGCGCC"},
    {"AseI", "ATTAAT"},        {"AsiSI", "GCGATCGC"},   {"AvaI", "CYCGRG"},
    {"AvaII", "GGWCC"},        {"AvrII", "CCTAGG"},     {"BamHI", "GGATCC"},
    {"BanI", "GGYRCC"},        {"BanII", "GRGCYC"},     {"BbsI", "GAAGAC"},
    {"BbvCI", "CCTCAGC"},      {"BclI", "TGATCA"},      {"BfaI", "CTAG"},
    {"BglI", "GCCNNNNNGGC"},   {"BglII", "AGATCT"},     {"BlpI", "GCTNAGC"},
    {"BmtI", "GCTAGC"},        {"BsaAI", "YACGTR"},     {"BsaHI", "GRCGYC"},
    {"BsaI", "GGTCTC"},        {"BsiWI", "CGTACG"},     {"BslI", "CCNNNNNNNGG"},
    {"BsmBI", "CGTCTC"},       {"BsmI", "GAATGC"},      {"BspDI", "ATCGAT"},
    {"BspEI", "TCCGGA"},       {"BspHI", "TCATGA"},     {"BspQI", "GCTCTTC"},
    {"BsrGI", "TGTACA"},       {"BssHII", "GCGCGC"},    {"BstBI", "TTCGAA"},
    {"BstEII", "GGTNACC"},     {"BstNI", "CCWGG"},      {"BstUI", "CGCG"},
    {"BstXI", "CCANNNNNNTGG"}, {"BstYI", "RGATCY"},     {"BstZ17I", "GTATAC"},
    {"Bsu36I", "CCTNAGG"},     {"BtgZI", "GCGATG"},     {"ClaI", "ATCGAT"},
    {"Csp6I", "GTAC"},         {"CviQI", "GTAC"},       {"DdeI", "CTNAG"},
    {"DpnI", "GATC"},          {"DpnII", "GATC"},       {"DraI", "TTTAAA"},
    {"DraIII", "CACNNNGTG"},   {"EagI", "CGGCCG"},      {"EarI", "CTCTTC"},
    {"EcoNI", "CCTNNNNNAGG"},  {"EcoO109I", "RGGNCCY"}, {"EcoRI", "GAATTC"},
    {"EcoRV", "GATATC"},       {"Esp3I", "CGTCTC"},     {"FokI", "GGATG"},
    {"FseI", "GGCCGGCC"},      {"FspI", "TGCGCA"},      {"HaeII", "RGCGCY"},
    {"HaeIII", "GGCC"},        {"HhaI", "GCGC"},        {"HincII", "GTYRAC"},
    {"HindIII", "AAGCTT"},     {"HinfI", "GANTC"},      {"HinP1I", "GCGC"},
    {"HpaI", "GTTAAC"},        {"HpaII", "CCGG"},       {"HpyCH4IV", "ACGT"},
    {"KasI", "GGCGCC"},        {"KpnI", "GGTACC"},      {"MboI", "GATC"},
    {"MfeI", "CAATTG"},        {"MluCI", "AATT"},       {"MluI", "ACGCGT"},
    {"MlyI", "GAGTC"},         {"MmeI", "TCCRAC"},      {"MscI", "TGGCCA"},
    {"MseI", "TTAA"},          {"MspI", "CCGG"},        {"NaeI", "GCCGGC"},
    {"NarI", "GGCGCC"},        {"NciI", "CCSGG"},       {"NcoI", "CCATGG"},
    {"NdeI", "CATATG"},        {"NgoMIV", "GCCGGC"},    {"NheI", "GCTAGC"},
    {"NlaIII", "CATG"},        {"NotI", "GCGGCCGC"},    {"NruI", "TCGCGA"},
    {"NsiI", "ATGCAT"},        {"NspI", "RCATGY"},      {"PacI", "TTAATTAA"},
    {"PaqCI", "CACCTGC"},      {"PciI", "ACATGT"},      {"PflMI", "CCANNNNNTGG"},
    {"PmeI", "GTTTAAAC"},      {"PmlI", "CACGTG"},      {"PsiI", "TTATAA"},
    {"PspOMI", "GGGCCC"},      {"PstI", "CTGCAG"},      {"PvuI", "CGATCG"},
    {"PvuII", "CAGCTG"},       {"RsaI", "GTAC"},        {"RsrII", "CGGWCCG"},
    {"SacI", "GAGCTC"},        {"SacII", "CCGCGG"},     {"SalI", "GTCGAC"},
    {"SapI", "GCTCTTC"},       {"Sau3AI", "GATC"},      {"Sau96I", "GGNCC"},
    {"SbfI", "CCTGCAGG"},      {"ScaI", "AGTACT"},      {"SexAI", "ACCWGGT"},
    {"SfiI", "GGCCNNNNNGGCC"}, {"SfoI", "GGCGCC"},      {"SgrAI", "CRCCGGYG"},
    {"SmaI", "CCCGGG"},        {"SnaBI", "TACGTA"},     {"SpeI", "ACTAGT"},
    {"SphI", "GCATGC"},        {"SrfI", "GCCCGGGC"},    {"SspI", "AATATT"},
    {"StuI", "AGGCCT"},        {"StyI", "CCWWGG"},      {"SwaI", "ATTTAAAT"},
    {"TaqI", "TCGA"},          {"XbaI", "TCTAGA"},      {"XcmI", "CCANNNNNNNNNTGG"},
    {"XhoI", "CTCGAG"},        {"XmaI", "CCCGGG"},      {"XmnI", "GAANNNNTTC"},
    {"ZraI", "GACGTC"},
};

const struct enzyme *enzyme_at(size_t index)
{
    return index < COUNT_OF(enzymes) ? &enzymes[index] : NULL;
}

static const struct enzyme *nearest_enzyme(struct text name)
{
    /* "EcoR1" is nearer to EcoRI than to EcoRV. */
    char spelled[32];
    if (text_ends_with(name, "1") && name.length <= sizeof spelled) {
        memcpy(spelled, name.data, name.length);
        spelled[name.length - 1] = 'I';
        name.data = spelled;
    }
    const struct enzyme *nearest = enzymes;
    size_t least = SIZE_MAX;
    for (size_t i = 0; i < COUNT_OF(enzymes); i++) {
        size_t distance = text_distance(name, text_of(enzymes[i].name));
        if (distance < least) {
            least = distance;
            nearest = &enzymes[i];
        }
    }
    return nearest;
}

bool motif_set_add_enzymes(struct motif_set *set, struct text names, struct error *error)
{
    do {
        struct text name = text_trim(text_next_field(&names, ','));
        const struct enzyme *enzyme = nearest_enzyme(name);
        if (!text_is_any_case(name, enzyme->name))
            return FAIL_USAGE(error,
                              "unknown enzyme '%.*s'; did you mean %s? --list-enzymes shows all",
                              QUOTE(name), enzyme->name);
        if (!motif_set_add(set, text_of(enzyme->name), text_of(enzyme->site), error))
            return false;
    } while (names.length > 0);
    return true;
}
