<?php
// Arguments: the site's folder, a script, and a file for what the script returns.
require $argv[1] . '/wp-load.php';
require_once ABSPATH . 'wp-admin/includes/admin.php';

wp_set_current_user(null, RIG['user']);
$result = (fn($script) => require $script)($argv[2]);
if (is_wp_error($result)) {
    throw new Exception($result->get_error_message());
}
file_put_contents($argv[3], json_encode($result, JSON_THROW_ON_ERROR));
