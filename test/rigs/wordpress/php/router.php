<?php
// Logs each request, then does the work of WordPress's rewrite rules for Apache.
file_put_contents(__DIR__ . '/requests.log', $_SERVER['REQUEST_URI'] . "\n", FILE_APPEND | LOCK_EX);

$rig = json_decode(file_get_contents(__DIR__ . '/settings.json'));
$path = rawurldecode(explode('?', $_SERVER['REQUEST_URI'])[0]);

if (is_file($_SERVER['DOCUMENT_ROOT'] . $path)) {
    return false;
}
// With plain permalinks there are no rules, so a missing upload never reaches WordPress.
$is_missing_upload = $rig->permalinks === 'plain' && str_contains($path, '/wp-content/');
if ($is_missing_upload || !str_starts_with("$path/", "$rig->basePath/")) {
    http_response_code(404);
    exit('Not found');
}

$_SERVER['SCRIPT_NAME'] = $_SERVER['PHP_SELF'] = "$rig->basePath/index.php";
$_SERVER['SCRIPT_FILENAME'] = $_SERVER['DOCUMENT_ROOT'] . $_SERVER['SCRIPT_NAME'];
unset($_SERVER['PATH_INFO']);
require $_SERVER['SCRIPT_FILENAME'];
