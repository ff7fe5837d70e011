// Scans each sample of a sheet, scattering indexed genomes, and reports on all with MultiQC.
//
//     nextflow run main.nf --samples samples.csv --motifs motifs.csv

// Nextflow 24 needs this line for the module's version topic. From 25.04 on, remove it.
nextflow.preview.topic = true

include { STRANDSCAN } from './modules/strandscan/main'

process SCATTER {
    tag "${meta.id}"

    input:
    tuple val(meta), path('genome.fai')

    output:
    tuple val(meta), path('*.bed', arity: '1..*')

    script:
    """
    strandscan_parts.py scatter genome.fai ${params.groups as int}
    """
}

process GATHER {
    tag "${meta.id}"
    publishDir params.outdir, mode: 'copy', saveAs: { name -> meta.sample + name.substring(meta.id.size()) }

    input:
    tuple val(meta), path(rows, stageAs: 'parts/*'), path(summaries, stageAs: 'parts/*')

    output:
    path "${meta.id}.bed.gz{,.csi}", emit: rows
    path "${meta.id}_mqc.json", emit: summary

    script:
    """
    strandscan_parts.py gather ${meta.id} --rows ${rows} --summaries ${summaries}
    """

    stub:
    """
    printf '' | gzip | tee ${meta.id}.bed.gz > ${meta.id}.bed.gz.csi
    echo '{}' > ${meta.id}_mqc.json
    """
}

process MULTIQC {
    publishDir params.outdir, mode: 'copy'

    input:
    path summaries

    output:
    path 'multiqc_report.html'

    script:
    """
    multiqc --fullnames --no-version-check ${summaries}
    """

    stub:
    """
    touch multiqc_report.html
    """
}

// splitCsv does not read a quote inside a quoted cell.
def cellsOf(line) {
    return (line + ',').findAll(/"((?:[^"]|"")*)",|([^,]*),/) { _all, quoted, bare -> quoted?.replace('""', '"') ?: bare }
}

// Nextflow stages a file with a shell command in which it leaves '$' and globs unescaped. So such a
// file gets a second name under the work folder: a hard link, or else a copy.
def isStageable(path) {
    return "${path.toRealPath()}/${path.name}" ==~ /[\w \/.,+=@;'"()-]*/
}

def aliasOf(path, name) {
    def real = path.toRealPath()
    def alias = workflow.workDir.resolve('inputs').resolve("${real} ${real.size()} ${real.lastModified()}".md5()).resolve(name)
    if (!alias.exists()) {
        alias.parent.mkdirs()
        try {
            real.mklink(alias, hard: true)
        }
        catch (java.io.IOException _otherFileSystem) {
            real.copyTo(alias)
            alias.setLastModified(real.lastModified())
        }
    }
    return alias
}

// Tasks know a sample by a name that is safe in any script. Only its published files have its own.
def readSheet(sheet) {
    def lines = sheet.getText('UTF-8').replace('\uFEFF', '').readLines().collect { line -> cellsOf(line) }
    def rows = lines.drop(1).findAll { cells -> cells.any() }.collect { cells -> [lines[0], cells].transpose().collectEntries() }
    if (!rows || !rows.every { row -> row.sample && row.path }) {
        error("${sheet}: give a 'sample,path' header, and both in every row")
    }
    def names = rows.collect { row -> row.sample }
    if (names.toUnique().size() < names.size() || names.any { name -> name.contains('/') }) {
        error("${sheet}: sample names must differ, and hold no '/'")
    }
    return rows.collect { row ->
        def id = row.sample.replaceAll(/\W/, '_') + '_' + row.sample.md5().take(6)
        // The sequences, and then the indexes that they have.
        def files = ['', '.fai', '.gzi'].collect { ending -> sheet.parent.resolve(row.path + ending) }
        if (!files[0].exists()) {
            error("${sheet}: ${files[0]} does not exist")
        }
        def name = files[0].name.replaceAll(/[^\w.]/, '_')
        def present = files.findAll { path -> path.exists() }
        def renamed = present.any { path -> !isStageable(path) }
        def staged = present.collect { path -> renamed ? aliasOf(path, name + path.name.substring(files[0].name.size())) : path }
        [[id: id, sample: row.sample], staged[0], staged.drop(1)]
    }
}

workflow {
    if (!params.samples || !params.motifs) {
        error('give --samples samples.csv and --motifs FILE')
    }
    def samples = channel
        .fromList(readSheet(file(params.samples, glob: false, checkIfExists: true)))
        .branch { _meta, _sequences, indexes ->
            indexed: indexes.any { index -> index.extension == 'fai' && index.size() > 0 }
            whole: true
        }

    def groups = SCATTER(samples.indexed.map { meta, _sequences, indexes -> [meta, indexes[0]] })
    def parts = samples.indexed
        .join(groups)
        .flatMap { meta, sequences, indexes, beds ->
            beds.collect { bed -> [meta + [part: bed.baseName, parts: beds.size()], sequences, indexes, bed] }
        }
        .mix(samples.whole.map { meta, sequences, _indexes -> [meta + [part: 'all', parts: 1], sequences, [], []] })

    def motifs = file(params.motifs, glob: false, checkIfExists: true)
    STRANDSCAN(parts, isStageable(motifs) ? motifs : aliasOf(motifs, 'motifs'), [])

    // A sample is gathered once all of its parts are in, and never without one.
    def scanned = STRANDSCAN.out.hits
        .join(STRANDSCAN.out.summary)
        .map { meta, rows, summary -> [groupKey(meta.subMap('id', 'sample'), meta.parts), rows, summary] }
        .groupTuple(sort: { file -> file.name })
        .map { key, rows, summaries -> [key.getGroupTarget(), rows, summaries] }
    GATHER(scanned)
    MULTIQC(GATHER.out.summary.collect(sort: { file -> file.name }))

    channel.topic('versions')
        .map { _process, tool, version -> "${tool}: ${version}\n".toString() }
        .unique()
        .collectFile(name: 'versions.yml', storeDir: params.outdir)
}
