<?php
define('WP_INSTALLING', true);
require $argv[1] . '/wp-load.php';
require_once ABSPATH . 'wp-admin/includes/upgrade.php';

$admin = wp_install('Test site', RIG['user'], 'admin@example.com', true, '', wp_generate_password())['user_id'];

update_option('permalink_structure', RIG['permalinks'] === 'pretty' ? '/%year%/%monthnum%/%postname%/' : '');
update_option('timezone_string', RIG['timezone']);
delete_option('rewrite_rules');
foreach (get_posts(['post_type' => ['post', 'page'], 'post_status' => 'any']) as $default_post) {
    wp_delete_post($default_post->ID, true);
}

[$password] = WP_Application_Passwords::create_new_application_password($admin, ['name' => 'Tests']);
echo WP_Application_Passwords::chunk_password($password);
