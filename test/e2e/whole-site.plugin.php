<?php
add_action('init', function () {
    $rest = ['public' => true, 'show_in_rest' => true, 'rest_namespace' => 'library/v1'];
    register_post_type('book', $rest + ['rest_base' => 'volumes', 'supports' => ['title', 'editor', 'author', 'thumbnail', 'excerpt']]);
    register_taxonomy('genre', 'book', $rest + ['rest_base' => 'shelves', 'hierarchical' => true]);
    register_post_type('recipe', ['public' => true]);
    register_post_type('acf-field-group');
    register_post_type('acf-field');
    add_shortcode('opening_hours', fn() => '<p>Open from nine.</p>');
});

// What follows imitates ACF. A field is its type, or its type and its sub-fields.
const BOOK_FIELDS = [
    'subtitle' => 'text',
    'copies' => 'number',
    'in_print' => 'true_false',
    'signed' => 'true_false',
    'released' => 'date_picker',
    'launch' => 'date_time_picker',
    'blurb' => 'wysiwyg',
    'jacket' => 'image',
    'back' => 'image',
    'see_also' => 'relationship',
    'publisher' => ['group', ['city' => 'text', 'founded' => 'number']],
    'chapters' => ['repeater', ['heading' => 'text', 'plate' => 'image']],
    'sections' => ['flexible_content', ['words' => 'wysiwyg', 'stars' => 'number']],
];

function define_fields(array $fields, int $parent): void
{
    foreach ($fields as $name => $field) {
        [$type, $parts] = (array) $field + [1 => []];
        define_fields($parts, wp_insert_post([
            'post_type' => 'acf-field', 'post_status' => 'publish', 'post_parent' => $parent, 'post_name' => "field_$name",
            'post_title' => $name, 'post_excerpt' => $name, 'post_content' => serialize(['type' => $type]),
        ]));
    }
}

function store_fields(int $id, array $fields, array $values, string $prefix = ''): void
{
    foreach (array_intersect_key($values, $fields) as $name => $value) {
        [$type, $parts] = (array) $fields[$name] + [1 => []];
        if ($type === 'group') {
            store_fields($id, $parts, $value, "$prefix{$name}_");
        } elseif ($parts) {
            foreach ($value as $index => $row) {
                store_fields($id, $parts, $row, "$prefix{$name}_{$index}_");
            }
        }
        update_post_meta($id, $prefix . $name, match ($type) {
            'group' => '',
            'repeater' => count($value),
            'flexible_content' => array_column($value, 'acf_fc_layout'),
            'relationship' => array_map('strval', $value),
            default => $value,
        });
        update_post_meta($id, "_$prefix$name", "field_$name");
    }
}

function rest_fields(int $id, array $fields, bool $standard, string $prefix = ''): array
{
    $values = [];
    foreach ($fields as $name => $field) {
        if (!metadata_exists('post', $id, $prefix . $name)) {
            continue;
        }
        [$type, $parts] = (array) $field + [1 => []];
        $value = get_post_meta($id, $prefix . $name, true);
        $row = fn($index) => rest_fields($id, $parts, $standard, "$prefix{$name}_{$index}_");
        $values[$name] = match ($type) {
            'group' => rest_fields($id, $parts, $standard, "$prefix{$name}_"),
            'repeater' => array_map($row, range(0, $value - 1)),
            'flexible_content' => array_map(fn($index) => ['acf_fc_layout' => $value[$index]] + $row($index), array_keys($value)),
            'true_false' => (bool) $value,
            'number' => $standard ? $value : $value + 0,
            'date_picker', 'date_time_picker' => $standard ? date('d/m/Y', strtotime($value)) : $value,
            'wysiwyg' => $standard ? wpautop($value) : $value,
            'relationship' => array_map($standard ? 'get_post' : 'intval', $value),
            'image' => $standard ? (get_post($value) ? ['ID' => (int) $value, 'mime_type' => get_post_mime_type($value)] : false) : (int) $value,
            default => $value,
        };
    }
    return $values;
}

add_action('rest_api_init', fn() => register_rest_field('book', 'acf', [
    'get_callback' => fn($item, $name, $request) => rest_fields($item['id'], BOOK_FIELDS, $request['acf_format'] === 'standard'),
]));

add_filter('rest_prepare_book', function ($response, $post) {
    foreach (['jacket', 'back'] as $name) {
        if ($id = get_post_meta($post->ID, $name, true)) {
            $response->add_link('acf:attachment', rest_url("wp/v2/media/$id"));
        }
    }
    return $response;
}, 10, 2);
