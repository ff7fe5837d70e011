// One word of shell, whatever the text holds.
def shellWord(text) {
    return "'" + text.toString().replace("'", "'\\''") + "'"
}

// A staged file's own name; in a string it would be escaped once already.
def shellPaths(files, flag) {
    def list = files instanceof Collection ? files : [files]
    return list.collect { file -> shellWord(flag + './' + file.name) }.join(' ')
}

process STRANDSCAN {
    tag "${meta.id}"
    label 'process_low'

    conda "${moduleDir}/environment.yml"

    input:
    tuple val(meta), path(sequences), path(indexes), path(regions)
    path motifs
    path matrices

    output:
    tuple val(meta), path("*.hits.${suffix}"), emit: hits
    tuple val(meta), path("*.hits.${suffix}.{tbi,csi}"), emit: index, optional: true
    tuple val(meta), path("*_mqc.json"), emit: summary
    tuple val("${task.process}"), val('strandscan'), eval("strandscan --version | sed -n '1s/^strandscan //p'"), topic: versions, emit: versions_strandscan

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    suffix = task.ext.suffix ?: 'bed.gz'
    """
    strandscan \\
        --threads ${task.cpus} \\
        --sample ${shellWord(meta.sample ?: meta.id)} \\
        --output ${shellWord("./${prefix}.hits.${suffix}")} \\
        --summary ${shellWord("./${prefix}_mqc.json")} \\
        ${shellPaths(motifs, '--pattern-file=')} \\
        ${shellPaths(matrices, '--matrix=')} \\
        ${shellPaths(regions, '--regions-file=')} \\
        ${args} \\
        ${shellPaths(sequences, '')}
    """

    stub:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    suffix = task.ext.suffix ?: 'bed.gz'
    def hits = shellWord("./${prefix}.hits.${suffix}")
    """
    printf '' | ${suffix.endsWith('.gz') ? 'gzip' : 'cat'} > ${hits}
    ${args.contains('--index') ? "printf '' | gzip > ${hits}.tbi" : ''}
    echo '{}' > ${shellWord("./${prefix}_mqc.json")}
    """
}
